//! The readers keep to `max_memory`. The test counts every allocation, so it has a binary to itself.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use lpbench_model::{ReadErrorKind, ReadOptions};

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Counting;

/// As glibc has it, a block has a header and a least size.
fn count(freed: Option<usize>, taken: Option<usize>) {
    let cost = |size: Option<usize>| size.map_or(0, |size| (size + 8).next_multiple_of(16).max(32));
    HELD.fetch_sub(cost(freed), Relaxed);
    PEAK.fetch_max(HELD.fetch_add(cost(taken), Relaxed) + cost(taken), Relaxed);
}

// SAFETY: each call goes to the system's allocator as it came.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(None, Some(layout.size()));
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(Some(layout.size()), Some(size));
        // SAFETY: as above.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(Some(layout.size()), None);
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Whether the bytes are read within `limit`, and the most memory that this took.
fn read_within(bytes: &[u8], limit: usize) -> (bool, usize) {
    let mut options = ReadOptions::default();
    options.max_memory = limit as u64;
    let before = HELD.load(Relaxed);
    PEAK.store(before, Relaxed);
    let outcome = options.read(bytes, "model").map(drop);
    assert!(
        outcome.as_ref().err().is_none_or(|e| e.kind == ReadErrorKind::OutOfMemory),
        "{outcome:?}"
    );
    (outcome.is_ok(), PEAK.load(Relaxed) - before)
}

/// Files that hold little but `count` of one thing.
fn shapes(count: usize) -> Vec<(&'static str, Vec<u8>)> {
    let many = |piece: fn(usize) -> String| (0..count).map(piece).collect::<String>();
    let lp = |rest: String| format!("min\nx\nst\n{rest}\nend").into_bytes();
    let mps = |rest: String| format!("ROWS\n N z\n{rest}ENDATA").into_bytes();
    let rows: String = (0..256).map(|i| format!(" E r{i}\n")).collect();
    let entries = |line| mps(format!("{rows}COLUMNS\n{}", many(line)));
    let comments = lp(many(|_| "\\ é, and more than forty characters of comment\n".into()));
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(&comments).unwrap();
    let wide =
        str::from_utf8(&comments).unwrap().encode_utf16().flat_map(u16::to_le_bytes).collect();
    vec![
        ("terms", lp(many(|_| "+x".into()) + ">1")),
        ("variables", lp(many(|j| format!("+x{j}")) + ">1")),
        (
            "constraints",
            lp(many(|i| if i % 2 == 0 { ">1\n".into() } else { format!("c{i}:>1\n") })),
        ),
        ("rows", mps(many(|i| format!(" E r{i}\n")) + "COLUMNS\n x z 1\n")),
        ("columns", mps("COLUMNS\n".to_owned() + &many(|j| format!(" x{j} $\n")))),
        ("entries", entries(|k| format!(" x{} r{} 1\n", k / 256, k % 256))),
        ("scattered entries", entries(|k| format!(" x{} r{} 1\n", k % 1024, k / 1024))),
        ("sets", mps("COLUMNS\nBOUNDS\n".to_owned() + &many(|j| format!(" FR b{j} x{j}\n")))),
        ("UTF-16", wide),
        ("gzip", packed.finish().unwrap()),
    ]
}

#[test]
fn reading_takes_no_more_than_it_may_and_is_refused_no_sooner_than_it_must() {
    // For the buffers of the unpacker and of one chunk.
    const SLACK: usize = 300_000;
    // Just past the sizes at which a hash table and a vector double.
    for (shape, bytes) in [57_400, 65_600].into_iter().flat_map(shapes) {
        let (_, needed) = read_within(&bytes, usize::MAX);
        let (mut refused, mut enough) = (0_usize, 3 * needed);
        assert!(read_within(&bytes, enough).0, "{shape} are refused with {enough}");
        for _ in 0..7 {
            let limit = refused.midpoint(enough);
            let (is_read, peak) = read_within(&bytes, limit);
            assert!(peak <= limit + SLACK, "{shape} take {peak} of {limit}");
            *(if is_read { &mut enough } else { &mut refused }) = limit;
        }
    }
}
