//! Small PNG files: a plot has few colours, so it is stored with a palette.

const PALETTE_SIZE: usize = 256;
/// 400 dots an inch, at which a figure of one column is 3.5 inches wide.
const PIXELS_PER_METRE: u32 = 15_748;

/// Averages each 2 × 2 block of an RGB bitmap with even sides, and encodes the result.
pub fn halved_png(rgb: &[u8], (width, height): (u32, u32)) -> Vec<u8> {
    let stride = 3 * width as usize;
    let mut bins = vec![Bin::default(); 1 << 15];
    let mut binned = Vec::with_capacity(rgb.len() / 12);
    for rows in rgb.chunks_exact(2 * stride) {
        let (upper, lower) = rows.split_at(stride);
        for (a, b) in upper.chunks_exact(6).zip(lower.chunks_exact(6)) {
            let mean = |i: usize| {
                (u16::from(a[i]) + u16::from(a[i + 3]) + u16::from(b[i]) + u16::from(b[i + 3]) + 2)
                    / 4
            };
            let (red, green, blue) = (mean(0), mean(1), mean(2));
            let index = (red >> 3) << 10 | (green >> 3) << 5 | blue >> 3;
            bins[usize::from(index)].add(red, green, blue);
            binned.push(index);
        }
    }
    let (palette, entry_of_bin) = palette(&bins);
    let entries: Vec<u8> = binned.iter().map(|&bin| entry_of_bin[usize::from(bin)]).collect();

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width / 2, height / 2);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette.concat());
    encoder.set_compression(png::Compression::Balanced);
    encoder.set_filter(png::Filter::NoFilter);
    let (xppu, yppu, unit) = (PIXELS_PER_METRE, PIXELS_PER_METRE, png::Unit::Meter);
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu, yppu, unit }));
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&entries))
        .expect("a bitmap that is not empty can be encoded into memory");
    file
}

/// The pixels whose colours agree in the top five bits of each channel.
#[derive(Clone, Copy, Default)]
struct Bin {
    pixels: u64,
    sums: [u64; 3],
}

impl Bin {
    fn add(&mut self, red: u16, green: u16, blue: u16) {
        self.pixels += 1;
        self.sums[0] += u64::from(red);
        self.sums[1] += u64::from(green);
        self.sums[2] += u64::from(blue);
    }

    fn colour(&self) -> [u8; 3] {
        self.sums.map(|sum| ((sum + self.pixels / 2) / self.pixels) as u8)
    }
}

/// The colours of the fullest bins, and the nearest of them to each bin.
fn palette(bins: &[Bin]) -> (Vec<[u8; 3]>, Vec<u8>) {
    let mut used: Vec<usize> = (0..bins.len()).filter(|&bin| bins[bin].pixels > 0).collect();
    used.sort_by_key(|&bin| std::cmp::Reverse(bins[bin].pixels));
    let palette: Vec<[u8; 3]> =
        used.iter().take(PALETTE_SIZE).map(|&bin| bins[bin].colour()).collect();

    let mut entry_of_bin = vec![0; bins.len()];
    for bin in used {
        let colour = bins[bin].colour();
        let distance = |entry: &usize| -> u32 {
            colour.iter().zip(palette[*entry]).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
        };
        entry_of_bin[bin] = (0..palette.len()).min_by_key(distance).unwrap_or(0) as u8;
    }
    (palette, entry_of_bin)
}
