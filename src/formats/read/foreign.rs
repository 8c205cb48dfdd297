//! The kinds of file that cannot be opened but are often tried, with the way to convert each.

use common::message::{Message, Refusal, msg};

use super::file::File;
use super::outcome::refuse;

/// A format's name, the key of the advice, its extensions, and its signatures.
///
/// A signature is looked for near the start of the text, in lower case and without blanks. The text is given `^` in
/// front, and `\n` before and after each line.
type Format = (&'static str, &'static str, &'static [&'static str], &'static [&'static str]);

const MESH: &str = "import.convert-mesh";
const SURFACE: &str = "import.convert-surface";
const CAD: &str = "import.convert-cad";
const DRAWING: &str = "import.convert-drawing";
const ARRAYS: &str = "import.convert-arrays";
const MAP: &str = "import.convert-map";
const RESAVE: &str = "import.convert-in-gmsh";
const OWN_PROGRAM: &str = "import.convert-at-source";

const FORMATS: &[Format] = &[
    (
        "MATLAB .mat",
        ARRAYS,
        &["mat"],
        &["mat-file,platform", "mat-file,written", "mat-file,created", "^\nmatlab5.0mat"],
    ),
    ("NumPy", ARRAYS, &["npy", "npz"], &["^\n\u{93}numpy"]),
    (
        "Excel, OpenDocument",
        "import.convert-sheet",
        &["xlsx", "xls", "ods"],
        &["xl/workbook", "opendocument.spreadsheet"],
    ),
    (
        "ZIP, gzip",
        "import.convert-archive",
        &["zip", "gz", "tgz", "svgz", "7z", "rar"],
        &["^\npk\u{3}\u{4}", "^\n\u{1f}\u{8b}"],
    ),
    ("PDF, PostScript", DRAWING, &["pdf", "eps", "ps", "ai"], &["^\n%pdf-", "^\n%!ps"]),
    ("PNG, JPEG", "import.convert-image", &["png", "jpg", "jpeg", "gif", "bmp"], &["^\n\u{89}png", "^\nÿØÿ"]),
    ("HDF5", MESH, &["h5", "hdf5", "med", "cgns"], &["^\n\u{89}hdf"]),
    ("Exodus", MESH, &["exo"], &["^\ncdf\u{1}", "^\ncdf\u{2}"]),
    ("VTK", MESH, &["vtk", "vtu", "vtp", "pvd"], &["#vtkdatafile", "<vtkfile"]),
    ("XDMF", MESH, &["xdmf", "xmf"], &["<xdmf"]),
    ("DOLFIN XML", MESH, &[], &["<dolfin"]),
    ("Abaqus", MESH, &["inp"], &["\n*heading\n", "\n*node\n", "\n*node,", "\n*element,"]),
    ("Nastran", MESH, &["bdf", "nas"], &["\nbeginbulk", "\nctria3"]),
    ("SU2", MESH, &["su2"], &["\nndime="]),
    ("Netgen", MESH, &["vol"], &["\nmesh3d\ndimension"]),
    ("ANSYS Fluent", MESH, &["cas"], &["\n(10(0", "\n(22)\n(10"]),
    ("Medit .meshb", MESH, &["meshb"], &[]),
    ("I-deas UNV", RESAVE, &["unv"], &["\n-1\n2411\n"]),
    ("Gmsh 1", RESAVE, &[], &["^\n$nod\n"]),
    ("STL", SURFACE, &["stl"], &["\nfacetnormal"]),
    ("PLY", SURFACE, &["ply"], &["^\nply\nformat"]),
    ("OFF", SURFACE, &["off"], &["^\noff\n"]),
    ("Wavefront OBJ", SURFACE, &["obj"], &["\nmtllib", "\nf123\n", "\nf1/"]),
    ("DXF", DRAWING, &["dxf"], &["\n0\nsection\n2\n", "^\nautocadbinarydxf"]),
    ("DWG", DRAWING, &["dwg"], &[]),
    ("STEP, IGES, BREP", CAD, &["step", "stp", "iges", "igs", "brep"], &["^\niso-10303-21", "cascadetopology"]),
    ("Shapefile", MAP, &["shp", "shx", "dbf", "gpkg"], &[]),
    ("KML, GPX", MAP, &["kml", "kmz", "gpx"], &["<kml", "<gpx"]),
    ("WKT", MAP, &["wkt"], &["^\npolygon((", "^\nmultipolygon(("]),
    ("MFEM", OWN_PROGRAM, &[], &["^\nmfemmesh", "^\nmfemnurbs", "^\nmfeminline"]),
    ("COMSOL", OWN_PROGRAM, &["mph", "mphtxt"], &["#createdbycomsol"]),
    ("Gambit", OWN_PROGRAM, &["neu"], &["gambitneutralfile"]),
    (
        "Gmsh .geo",
        "import.convert-geo",
        &["geo"],
        &["\npoint(1)={", "\nsetfactory(", "\nplanesurface(", "\nlineloop(", "\ncurveloop("],
    ),
    ("FreeFEM .edp", "import.convert-edp", &["edp", "idp"], &["=buildmesh(", "\nfespace", "\nmeshth="]),
    ("MATLAB .m, Python", ARRAYS, &["m", "py", "ipynb"], &[]),
];

/// The refusal for a file that has the signature of one of these formats.
pub fn by_content(file: &File) -> Option<Refusal> {
    let lines = file.text().lines().flat_map(|line| line.chars().filter(|c| !matches!(c, ' ' | '\t')).chain(['\n']));
    let start: String = "^\n".chars().chain(lines.take(1 << 16).map(|c| c.to_ascii_lowercase())).collect();
    let is_signed = |format: &&Format| format.3.iter().any(|signature| start.contains(signature));
    // A binary STL file has no signature, but its length follows from its count of triangles.
    let triangles = file.bytes.get(80..).and_then(<[u8]>::first_chunk).map(|&count| u32::from_le_bytes(count));
    let is_stl = triangles.is_some_and(|count| file.bytes.len() as u64 == 84 + 50 * u64::from(count));
    // Several formats are ZIP or HDF5 files inside, so a known extension says more.
    let signed = FORMATS.iter().find(|format| is_signed(format) || (is_stl && format.0 == "STL"))?;
    by_extension(file).filter(|_| start.contains('\0')).or_else(|| Some(refusal(signed)))
}

/// The refusal for a file that could not be read, if its extension is that of one of these formats.
pub fn by_extension(file: &File) -> Option<Refusal> {
    FORMATS.iter().find(|format| format.2.contains(&file.extension().as_str())).map(refusal)
}

fn refusal(&(name, advice, ..): &Format) -> Refusal {
    refuse(msg!("import.foreign", format = name, advice = Message::new(advice)))
}
