//! A field too fine for paths, as a PNG image inside the SVG file.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use common::figure::raster::{Corner, Shading, paint};
use common::geometry::{Point, scale};

/// The image's pixels to one of the figure's, each way: about 200 to the inch in print.
const DENSITY: f64 = 2.0;

pub fn image(size @ [width, height]: Point, shading: Shading, pieces: impl Iterator<Item = [Corner; 3]>) -> String {
    let size = size.map(|side| (DENSITY * side) as usize);
    let pieces = pieces.map(|piece| piece.map(|(p, share, lambda)| (scale(p, DENSITY), share, lambda)));
    let data = STANDARD.encode(png(size, &paint(size, shading, pieces)));
    format!("<image id=\"field\" width=\"{width}\" height=\"{height}\" xlink:href=\"data:image/png;base64,{data}\"/>\n")
}

fn png([width, height]: [usize; 2], pixels: &[u8]) -> Vec<u8> {
    // Eight bits for each of red, green, blue and opacity. The 0 before each row says that it is not filtered.
    let header = [&(width as u32).to_be_bytes()[..], &(height as u32).to_be_bytes(), &[8, 6, 0, 0, 0]].concat();
    let rows: Vec<u8> = pixels.chunks(4 * width).flat_map(|row| [0].iter().chain(row)).copied().collect();
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (kind, data) in
        [(b"IHDR", header), (b"IDAT", miniz_oxide::deflate::compress_to_vec_zlib(&rows, 6)), (b"IEND", Vec::new())]
    {
        let chunk = [&kind[..], &data].concat();
        file.extend([&(data.len() as u32).to_be_bytes()[..], &chunk, &crc32(&chunk).to_be_bytes()].concat());
    }
    file
}

fn crc32(bytes: &[u8]) -> u32 {
    let shift = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * 0xedb8_8320);
    !bytes.iter().fold(u32::MAX, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_png_ends_with_the_checksum_that_all_do() {
        assert!(super::png([1, 1], &[0; 4]).ends_with(b"IEND\xae\x42\x60\x82"));
    }
}
