//! Small SVG and PNG files.

use plotters::style::RGBColor;

use super::style::{SCALE, colours};

/// As many of each colour as a palette of 256 has room for.
const TINTS: u32 = 16;
/// 400 dots an inch, at which a figure of one column is 3.5 inches wide.
const PIXELS_PER_METRE: u32 = 15_748;

/// Gives plotters' SVG its size in points, a background, round joins and white edges to markers,
/// and drops the attributes that say nothing. plotters escapes quotes, so no text can match one.
pub fn small_svg(svg: &str, (width, height): (u32, u32)) -> String {
    let body = svg.split_once('\n').unwrap_or_default().1.replace(" opacity=\"1\"", "");
    let body = body.replace(" stroke=\"none\" stroke-width=\"1\"", "");
    // Half the height of a digit, whatever the font.
    let body = body.replace(" dy=\"0.5ex\"", " dy=\"0.36em\"");
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" \
         viewBox=\"0 0 {width} {height}\" stroke-linecap=\"round\" stroke-linejoin=\"round\" \
         text-rendering=\"geometricPrecision\">\n\
         <style>circle,polygon{{stroke:#fff;stroke-width:5px;paint-order:stroke}}</style>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}",
        width / SCALE as u32,
        height / SCALE as u32,
    )
}

/// Averages each 2 × 2 block of an RGB bitmap with even sides, since plotters does not smooth
/// edges. A plot has few colours, so the result is stored with a palette.
pub fn halved_png(rgb: &[u8], (width, height): (u32, u32)) -> Vec<u8> {
    let stride = 3 * width as usize;
    let palette = palette();
    // Colours that agree in the top six bits of each channel share an entry.
    let mut known = vec![None; 1 << 18];
    let mut entries = Vec::with_capacity(rgb.len() / 12);
    for rows in rgb.chunks_exact(2 * stride) {
        let (upper, lower) = rows.split_at(stride);
        for (a, b) in upper.chunks_exact(6).zip(lower.chunks_exact(6)) {
            let sum = |row: &[u8], k: usize| u16::from(row[k]) + u16::from(row[k + 3]);
            let mean = |k: usize| (sum(a, k) + sum(b, k) + 2) / 4;
            let top = |k: usize| usize::from(mean(k) >> 2);
            let entry = &mut known[top(0) << 12 | top(1) << 6 | top(2)];
            entries.push(*entry.get_or_insert_with(|| nearest(&palette, [0, 1, 2].map(mean))));
        }
    }

    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width / 2, height / 2);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette.concat());
    encoder.set_filter(png::Filter::NoFilter);
    let (xppu, yppu, unit) = (PIXELS_PER_METRE, PIXELS_PER_METRE, png::Unit::Meter);
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu, yppu, unit }));
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&entries))
        .expect("a bitmap that is not empty can be encoded into memory");
    file
}

/// Tints of each colour, for its edges on white, and a coarse cube for edges on other colours.
fn palette() -> Vec<[u8; 3]> {
    let tint = |RGBColor(red, green, blue), step: u32| {
        [red, green, blue].map(|channel| 255 - (u32::from(255 - channel) * step / TINTS) as u8)
    };
    let tints = colours().flat_map(|colour| (1..=TINTS).map(move |step| tint(colour, step)));
    (0..64).map(|k| [k / 16, k / 4 % 4, k % 4].map(|level| 85 * level)).chain(tints).collect()
}

fn nearest(palette: &[[u8; 3]], colour: [u16; 3]) -> u8 {
    let distance = |entry: &usize| -> u32 {
        (0..3).map(|k| u32::from(colour[k].abs_diff(palette[*entry][k].into())).pow(2)).sum()
    };
    (0..palette.len()).min_by_key(distance).unwrap_or(0) as u8
}
