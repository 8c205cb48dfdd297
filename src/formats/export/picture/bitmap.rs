//! A field that paths cannot show, as a PNG image inside the SVG file.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use common::figure::raster::{Shading, hatched, rasterise};
use common::geometry::scale;
use common::picture::Region;

use super::Plot;

/// The image's pixels to one of the figure's, each way: about 300 to the inch in print.
const DENSITY: f64 = 3.0;
/// On a large screen the density is less, so that the image's longer side has at most this many pixels.
const LONGEST_SIDE: f64 = 3000.0;

pub fn image(plot: &Plot) -> String {
    let (camera, shading) = (plot.view.camera, plot.view.shading);
    let frame = camera.frame.size();
    let density = DENSITY.min(LONGEST_SIDE / frame[0].max(frame[1]));
    let size = frame.map(|side| (density * side).ceil().max(1.0) as usize);
    let (light, [.., away]) = (camera.light(), camera.projection());
    let triangles = plot.pieces().map(|piece| {
        let corners = piece.corners.map(|(p, share, lambda)| (scale(p, density), share, lambda));
        (corners, (piece.points, piece.depths(away), light.map_or(1.0, |light| piece.brightness(light))))
    });

    let (mut pixels, mut nearest) = (vec![0; 4 * size[0] * size[1]], vec![f32::INFINITY; size[0] * size[1]]);
    let shading = Shading { line_width: density * shading.line_width, ..shading };
    let region = Region::of(&plot.view.hatched, camera.bounds);
    rasterise(size, shading, triangles, |index, mut colour, weights, (points, depths, brightness)| {
        let depth = (0..3).map(|r| weights[r] * depths[r]).sum::<f64>() as f32;
        if depth < nearest[index] {
            if region.contains([0, 1].map(|axis| (0..3).map(|r| weights[r] * points[r][axis]).sum())) {
                colour = hatched(colour, [index % size[0], index / size[0]].map(|at| at as f64), shading.line_width);
            }
            let [red, green, blue] = colour.map(|channel| (f64::from(channel) * brightness) as u8);
            nearest[index] = depth;
            pixels[4 * index..][..4].copy_from_slice(&[red, green, blue, 255]);
        }
    });
    let ([width, height], data) = (size.map(|side| side as f64 / density), STANDARD.encode(png(size, &pixels)));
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
