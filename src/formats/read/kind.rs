//! Telling what a file is. Its content decides, and its extension only settles doubts.

use common::message::{Refusal, msg};
use common::scene::without_comments;

use super::cursor::first_words;
use super::file::File;
use super::outcome::{Notes, refuse};
use super::triangle::Part;
use super::{foreign, freefem, geojson, gmsh, medit, svg, tables};

#[derive(Clone, Copy)]
pub enum Kind {
    Scene,
    Gmsh,
    FreeFem,
    Medit,
    GeoJson,
    Svg,
    Triangle(Part),
    /// Rows of numbers: the vertices of an outline, or one of the tables of a mesh.
    Table,
}

impl Kind {
    pub fn of(file: &File) -> Result<Self, Refusal> {
        let text = file.text().trim_start();
        let is_json =
            text.starts_with('{') || (text.starts_with('/') && without_comments(text).trim().starts_with('{'));
        Ok(match text {
            _ if is_json && geojson::is_meant(text) => Self::GeoJson,
            _ if is_json => Self::Scene,
            _ if gmsh::is_binary(file.bytes) || text.contains("$MeshFormat") => Self::Gmsh,
            _ if svg::is_meant(text) => Self::Svg,
            // FreeFEM writes the geometry in a second such file, beside the mesh.
            _ if medit::is_meant(text) && file.extension() == "gmsh" && !text.contains("Triangles") => {
                return Err(refuse(msg!("import.no-triangles")));
            }
            _ if medit::is_meant(text) => Self::Medit,
            // Among the tables of a mesh, one with no rows is usual.
            "" if !file.has_company => return Err(refuse(msg!("import.empty"))),
            _ => match foreign::by_content(file) {
                Some(refusal) => return Err(refusal),
                None if text.contains('\0') => {
                    return Err(foreign::by_extension(file).unwrap_or_else(|| refuse(msg!("import.unknown"))));
                }
                None => match (Self::of_numbers(file), foreign::by_extension(file)) {
                    (Self::Table, Some(refusal)) if file.has_company && !tables::is_table(file) => return Err(refusal),
                    (kind, _) => kind,
                },
            },
        })
    }

    /// The formats that are bare numbers start with a line of counts, which a table's first row may resemble.
    fn of_numbers(file: &File) -> Self {
        let (text, extension) = (file.text(), file.extension());
        let is_rectangular = || {
            let mut widths = first_words(text).map(|words| words.len());
            widths.next().is_some_and(|first| widths.all(|width| width == first))
        };
        match (Part::of(file), freefem::may_be(text)) {
            (Some(part), _) if part != Part::Poly || extension == "poly" => Self::Triangle(part),
            (None, false) => Self::Table,
            _ if extension != "msh" && is_rectangular() => Self::Table,
            (Some(part), false) => Self::Triangle(part),
            (Some(part), true) if Part::is_whole_poly(text) && freefem::read(file, &mut Notes::new()).is_err() => {
                Self::Triangle(part)
            }
            (_, true) => Self::FreeFem,
        }
    }
}
