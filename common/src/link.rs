//! A scene in the fragment of a URL: `v1.`, then its JSON, compressed with zlib and written in base64url.
//! A lecture is packed in the same way, after `lecture.`.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use crate::lecture::Lecture;
use crate::message::{Message, Refusal, msg};
use crate::scene::{Scene, limits};

const VERSION: u32 = 1;
const LECTURE: &str = "lecture.";

/// The text to put after `#`. It opens only if the scene's JSON is within [`limits::LINK_BYTES`].
pub fn pack(scene: &Scene) -> String {
    pack_json(&scene.to_json())
}

/// The text to put after `#`, unless the lecture is too large for a link.
pub fn pack_lecture(lecture: &Lecture) -> Option<String> {
    let json = lecture.to_json();
    (json.len() <= limits::LINK_BYTES).then(|| format!("{LECTURE}{}", pack_json(&json)))
}

/// Reads what [`pack_lecture`] wrote. `None` if the link is not a lecture's.
pub fn unpack_lecture(link: &str) -> Option<Result<Lecture, Message>> {
    let json = unpack_json(link.trim_start_matches('#').strip_prefix(LECTURE)?);
    Some(json.map_err(|refusal| refusal.message).and_then(|json| Lecture::from_json(&json)))
}

fn pack_json(json: &str) -> String {
    format!("v{VERSION}.{}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json.as_bytes(), 9)))
}

/// Reads what [`pack`] wrote, with or without the `#`. A link that was cut short or altered fails zlib's checksum.
pub fn unpack(link: &str) -> Result<Scene, Refusal> {
    Scene::from_json(&unpack_json(link)?)
}

fn unpack_json(link: &str) -> Result<String, Refusal> {
    let damaged = || refuse(msg!("link.damaged"));
    let too_large = || refuse(msg!("link.too-large", megabytes = limits::LINK_BYTES / 1_000_000));
    if link.len() > 2 * limits::LINK_BYTES {
        return Err(too_large());
    }
    // Mail programs break long lines, and sentences end in a full stop.
    let link: String = link.split_whitespace().flat_map(|piece| piece.split("%20")).collect();
    let link = link.trim_start_matches('#').trim_end_matches(['.', ',', ')', '=']);
    let (version, data) = link.strip_prefix('v').and_then(|rest| rest.split_once('.')).ok_or_else(damaged)?;
    match version.parse() {
        Ok(VERSION) => {}
        Ok(later) if later > VERSION => return Err(refuse(msg!("link.later-version"))),
        _ => return Err(damaged()),
    }
    let packed = URL_SAFE_NO_PAD.decode(data).map_err(|_| damaged())?;
    let json = decompress_to_vec_zlib_with_limit(&packed, limits::LINK_BYTES)
        .map_err(|error| if error.status == TINFLStatus::HasMoreOutput { too_large() } else { damaged() })?;
    String::from_utf8(json).map_err(|_| damaged())
}

fn refuse(message: Message) -> Refusal {
    Refusal::new("link", message)
}

#[cfg(test)]
mod tests {
    use super::*;

    const STORED_LINK: &str = include_str!("../../tests/fixtures/link-v1.txt");

    fn scene() -> Scene {
        Scene::from_json(include_str!("../../tests/fixtures/link-v1.json")).unwrap()
    }

    #[test]
    fn links_of_today_and_of_version_1_open() {
        assert_eq!(unpack(&pack(&scene())), Ok(scene()));
        assert_eq!(unpack(STORED_LINK), Ok(scene()));
        let (start, end) = STORED_LINK.trim().split_at(70);
        assert_eq!(unpack(&format!("#{start}\r\n {end}.")), Ok(scene()));
    }

    #[test]
    fn a_damaged_link_never_opens_as_another_scene() {
        let (link, scene) = (STORED_LINK.trim(), scene());
        for at in 0..link.len() {
            assert_eq!(unpack(&link[..at]).unwrap_err().field(), "link");
            for wrong in ["", "A", "z", "9", "-", "é", "AA"] {
                match unpack(&[&link[..at], wrong, &link[at + 1..]].concat()) {
                    Ok(opened) => assert_eq!(opened, scene),
                    Err(refusal) => assert_eq!(refusal.field(), "link"),
                }
            }
        }
    }

    #[test]
    fn large_and_later_links_are_refused_as_such() {
        assert_eq!(unpack(&pack_json(&" ".repeat(limits::LINK_BYTES + 1))).unwrap_err().message.key, "link.too-large");
        assert_eq!(unpack("v2.AAAA").unwrap_err().message.key, "link.later-version");
    }
}
