//! Scratch space that is allocated once.

/// The first `length` values of a buffer that only ever grows.
#[inline]
pub fn at_least(buffer: &mut Vec<f64>, length: usize) -> &mut [f64] {
    if buffer.len() < length {
        buffer.resize(length, 0.0);
    }
    &mut buffer[..length]
}

/// Like [`at_least`], but the values start at a cache line.
#[inline]
pub fn aligned(buffer: &mut Vec<f64>, length: usize) -> &mut [f64] {
    const LINE: usize = 8;
    let room = at_least(buffer, length + LINE);
    let skipped = room.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
    &mut room[skipped..][..length]
}

/// Takes the first `length` values off `space`.
#[inline]
pub fn carve<'a, T>(space: &mut &'a mut [T], length: usize) -> &'a mut [T] {
    space.split_off_mut(..length).expect("there is room")
}
