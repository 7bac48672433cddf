//! An LP as bare little-endian arrays: exact, nameless, and read without parsing.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use lpbench_model::{Bounds, Lp, Matrix, Sense};

const MAGIC: &[u8; 8] = b"LPBENCH1";
const HEADER_BYTES: u128 = 48;

pub fn write(lp: &Lp, path: &Path) -> Result<()> {
    (File::create(path).and_then(|file| encode(lp, BufWriter::with_capacity(1 << 16, file))))
        .with_context(|| format!("cannot write {}", path.display()))
}

pub fn read(path: &Path) -> Result<Lp> {
    decode(path).with_context(|| format!("cannot read the model in {}", path.display()))
}

fn encode(lp: &Lp, mut out: impl Write) -> io::Result<()> {
    out.write_all(MAGIC)?;
    for size in [lp.rows(), lp.columns(), lp.nonzeros()] {
        out.write_all(&(size as u64).to_le_bytes())?;
    }
    let (columns, rows, matrix) = (lp.column_bounds(), lp.row_bounds(), lp.matrix());
    let objective = [lp.sense().sign(), lp.constant()];
    let reals: [&[f64]; 7] = [
        &objective,
        lp.cost(),
        &columns.lower,
        &columns.upper,
        &rows.lower,
        &rows.upper,
        matrix.data(),
    ];
    for value in reals.into_iter().flatten() {
        out.write_all(&value.to_le_bytes())?;
    }
    for index in matrix.indptr().raw_storage().iter().chain(matrix.indices()) {
        out.write_all(&index.to_le_bytes())?;
    }
    out.flush()
}

fn decode(path: &Path) -> Result<Lp> {
    let file = &File::open(path)?;
    ensure!(array(file, 1, |bytes| bytes)? == [*MAGIC], "it is not a model of this protocol");
    let sizes = array(file, 3, u64::from_le_bytes)?;
    let [m, n, nonzeros] = [0, 1, 2].map(|k| u128::from(sizes[k]));
    let length = HEADER_BYTES + 8 * (3 * n + 2 * m + nonzeros) + 4 * (n + 1 + nonzeros);
    ensure!(length == u128::from(file.metadata()?.len()), "its length does not fit its sizes");
    let [m, n, nonzeros] = [m, n, nonzeros].map(|size| size as usize);

    let reals = |count| array(file, count, f64::from_le_bytes);
    let objective = reals(2)?;
    let sense = if objective[0] < 0.0 { Sense::Maximize } else { Sense::Minimize };
    let cost = reals(n)?;
    let columns = Bounds { lower: reals(n)?, upper: reals(n)? };
    let rows = Bounds { lower: reals(m)?, upper: reals(m)? };
    let values = reals(nonzeros)?;
    let starts = array(file, n + 1, u32::from_le_bytes)?;
    let indices = array(file, nonzeros, u32::from_le_bytes)?;
    let matrix = Matrix::try_new_csc((m, n), starts, indices, values)
        .map_err(|(.., cause)| anyhow!("{cause}"))?;
    Ok(Lp::new(sense, objective[1], cost, matrix, rows, columns)?)
}

/// Reads through a small buffer, so that loading leaves no trace in the peak memory.
fn array<T, const WIDTH: usize>(
    mut file: &File,
    count: usize,
    from_bytes: impl Fn([u8; WIDTH]) -> T,
) -> io::Result<Vec<T>> {
    const BLOCK: usize = 2048;
    let mut buffer = [[0; WIDTH]; BLOCK];
    let mut values = Vec::with_capacity(count);
    while values.len() < count {
        let block = &mut buffer[..BLOCK.min(count - values.len())];
        file.read_exact(block.as_flattened_mut())?;
        values.extend(block.iter().copied().map(&from_bytes));
    }
    Ok(values)
}

#[cfg(test)]
mod tests {
    use lpbench_suites::generated::Family;

    use super::*;

    #[test]
    fn an_lp_comes_back_exactly_and_a_cut_file_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("model");
        let large = Family::Dense.generate(60, 0).lp;
        for lp in (0..50).map(lpbench_testkit::random_lp).chain([large]) {
            write(&lp, &path).unwrap();
            assert_eq!(read(&path).unwrap(), lp);
        }
        File::options().write(true).open(&path).unwrap().set_len(100).unwrap();
        assert!(format!("{:#}", read(&path).unwrap_err()).contains("length"));
    }
}
