//! The first channel of a PNG picture, to eight bits.
//!
//! Every executable carries this, and has no room for a whole decoder. So it takes only what height
//! maps are saved as: 8 or 16 bits to a sample, and no interlacing.

use std::io::Read;

use flate2::Crc;
use flate2::read::ZlibDecoder;
use kerbo_physics::solar_system::Picture;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// The signature and the first chunk.
pub(super) const HEADER_LENGTH: u64 = 33;

/// 16,384 by 8,192.
const MOST_PIXELS: u64 = 1 << 27;

const DAMAGED: &str = "the picture is damaged or cut short";

type Result<T> = std::result::Result<T, &'static str>;

struct Header {
    width: usize,
    height: usize,
    bytes_per_pixel: usize,
    has_palette: bool,
}

pub(super) fn check_header(bytes: &[u8]) -> Result<()> {
    header(bytes).map(drop)
}

/// Returns the header, and the bytes after it.
fn header(bytes: &[u8]) -> Result<(Header, &[u8])> {
    let mut rest = bytes
        .strip_prefix(SIGNATURE)
        .ok_or("this is not a PNG picture")?;
    let (b"IHDR", data) = chunk(&mut rest)? else {
        return Err(DAMAGED);
    };
    let ([width, height, _], _) = data.as_chunks::<4>().0.split_first_chunk().ok_or(DAMAGED)?;
    let [width, height] = [*width, *height].map(|side| u64::from(u32::from_be_bytes(side)));
    let [depth, colours, _, _, interlacing] = *data.last_chunk().ok_or(DAMAGED)?;
    let channels = match colours {
        0 | 3 => 1,
        2 => 3,
        4 => 2,
        6 => 4,
        _ => return Err(DAMAGED),
    };
    if interlacing != 0 || ![8, 16].contains(&depth) {
        return Err("save the picture with 8 bits to a channel, and without interlacing");
    }
    if !(1..=MOST_PIXELS).contains(&(width * height)) {
        return Err("a map may have 16,384 by 8,192 pixels at most");
    }
    let header = Header {
        width: width as usize,
        height: height as usize,
        bytes_per_pixel: channels * usize::from(depth / 8),
        has_palette: colours == 3,
    };
    Ok((header, rest))
}

/// Takes the next chunk off `rest`, and returns its kind and its data.
fn chunk<'a>(rest: &mut &'a [u8]) -> Result<(&'a [u8; 4], &'a [u8])> {
    let (length, after) = rest.split_first_chunk().ok_or(DAMAGED)?;
    let length = (u32::from_be_bytes(*length) as usize).saturating_add(4);
    let (checked, after) = after.split_at_checked(length).ok_or(DAMAGED)?;
    let (sum, after) = after.split_first_chunk().ok_or(DAMAGED)?;
    let mut crc = Crc::new();
    crc.update(checked);
    *rest = after;
    checked
        .split_first_chunk()
        .filter(|_| crc.sum() == u32::from_be_bytes(*sum))
        .ok_or(DAMAGED)
}

pub fn decode(bytes: &[u8]) -> Result<Picture> {
    let (header, mut rest) = header(bytes)?;
    let mut packed = Vec::new();
    let mut palette: &[u8] = &[];
    loop {
        match chunk(&mut rest)? {
            (b"IEND", _) => break,
            (b"IDAT", data) => packed.extend_from_slice(data),
            (b"PLTE", data) => palette = data,
            _ => {}
        }
    }
    let mut levels = first_channel(&header, ZlibDecoder::new(packed.as_slice()))?;
    if header.has_palette {
        for level in &mut levels {
            *level = *palette.get(3 * usize::from(*level)).ok_or(DAMAGED)?;
        }
    }
    Ok(Picture {
        width: header.width,
        levels,
    })
}

/// A filter predicts each byte from the same byte of other pixels, so the rest can be passed over.
fn first_channel(header: &Header, mut rows: impl Read) -> Result<Vec<u8>> {
    let mut levels = Vec::new();
    let mut filtered = vec![0; 1 + header.width * header.bytes_per_pixel];
    let mut row = vec![0; header.width];
    for _ in 0..header.height {
        rows.read_exact(&mut filtered).map_err(|_| DAMAGED)?;
        let mut left = 0;
        let mut above_left = 0;
        for (level, pixel) in row
            .iter_mut()
            .zip(filtered[1..].chunks_exact(header.bytes_per_pixel))
        {
            let above = *level;
            let prediction = match filtered[0] {
                0 => 0,
                1 => left,
                2 => above,
                3 => u8::midpoint(left, above),
                4 => paeth(left, above, above_left),
                _ => return Err(DAMAGED),
            };
            *level = pixel[0].wrapping_add(prediction);
            left = *level;
            above_left = above;
        }
        levels.extend_from_slice(&row);
    }
    Ok(levels)
}

fn paeth(left: u8, above: u8, above_left: u8) -> u8 {
    let estimate = i16::from(left) + i16::from(above) - i16::from(above_left);
    let nearest = [left, above, above_left]
        .into_iter()
        .min_by_key(|&level| (estimate - i16::from(level)).abs());
    nearest.unwrap_or(left)
}
