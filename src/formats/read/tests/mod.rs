mod drawings;
mod meshes;
mod outlines;

use std::collections::BTreeMap;

use common::geometry::distance;
use common::message::Language;
use common::scene::{Domain, Shape};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::mesh::Mesh;

const GMSH: [&str; 4] = ["plate-2.2.msh", "plate-2.2-binary.msh", "plate-4.1.msh", "plate-4.1-binary.msh"];
const LIST: &str = "x,y\n0,0\n2.5,0\n2.5,-1.25\n0,-1\n";

/// One file with no name.
fn open(bytes: &[u8]) -> Result<Scene, Refusal> {
    super::open(&[("", bytes)]).map(|import| import.scene)
}

fn import(files: &[(&str, &str)]) -> Result<Import, Refusal> {
    super::open(&files.iter().map(|&(name, text)| (name, text.as_bytes())).collect::<Vec<_>>())
}

/// The scene, and all its notes in English.
fn opened(files: &[(&str, &str)]) -> (Scene, String) {
    let import = import(files).unwrap_or_else(|refusal| panic!("{refusal}: {files:?}"));
    (import.scene, import.notes.iter().map(|note| note.text(Language::English) + "\n").collect())
}

/// The scene, whose notes must have these words.
fn noted(files: &[(&str, &str)], words: &str) -> Scene {
    let (scene, notes) = opened(files);
    assert!(notes.contains(words), "{files:?} gives {notes}");
    scene
}

fn assert_cause(files: &[(&str, &str)], words: &str) {
    let cause = import(files).map_or_else(|refusal| refusal.to_string(), |import| import.scene.to_json());
    assert!(cause.contains(words) && !cause.starts_with('{'), "{files:?} gives {cause}");
}

/// To seven decimals for a mesh or a polygon, and roughly for a curved outline.
fn area(scene: &Scene) -> f64 {
    let of_outline = |domain: Domain| domain.checked(&Default::default()).unwrap().area();
    (plane(scene).domain.map_or_else(|| mesh_of(scene).quality().area, of_outline) * 1e7).round() / 1e7
}

/// The number of triangles under each name.
fn region_sizes(scene: &Scene) -> Vec<(&str, usize)> {
    let regions = &scene.as_plane().unwrap().mesh.regions;
    regions.iter().map(|(name, triangles)| (name.as_str(), triangles.len())).collect()
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("tests/fixtures/{name}")).unwrap()
}

fn text_of(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

fn plane(scene: &Scene) -> PlaneScene {
    scene.as_plane().unwrap().clone()
}

fn mesh_of(scene: &Scene) -> Mesh {
    let mesh = plane(scene).mesh;
    Mesh::listed(&mesh.listed().unwrap()).unwrap()
}

/// The length of the edges under each name.
fn lengths(scene: &Scene) -> Vec<(&str, f64)> {
    let mesh = mesh_of(scene);
    let length = |edges: &[[u32; 2]]| {
        edges.iter().map(|ends| ends.map(|v| mesh.points()[v as usize])).map(|[a, b]| distance(a, b)).sum::<f64>()
    };
    scene
        .as_plane()
        .unwrap()
        .mesh
        .names
        .iter()
        .map(|(name, edges)| (name.as_str(), (length(edges) * 1e9).round() / 1e9))
        .collect()
}

fn assert_refused(text: &str, key: &str) {
    assert_eq!(
        open(text.as_bytes()).map(|scene| scene.to_json()).map_err(|refusal| refusal.message.key),
        Err(key.to_owned().into()),
        "{text}"
    );
}

#[test]
fn every_gmsh_format_gives_the_same_mesh_and_names() {
    let first = open(&fixture(GMSH[0])).unwrap();
    for name in GMSH {
        let scene = open(&fixture(name)).unwrap();
        assert!((mesh_of(&scene).quality().area - 1.75).abs() < 1e-12);
        assert_eq!(lengths(&scene), [("7", 2.0), ("ends", 2.0), ("left side", 1.0)]);
        assert_eq!(plane(&scene).mesh.triangles, plane(&first).mesh.triangles);
        let all = plane(&scene).mesh.triangles.len();
        assert_eq!(region_sizes(&scene), [("plate", all), ("steel", all)]);
    }
}

#[test]
fn gmsh_elements_are_used_or_refused_by_kind() {
    let nodes = "6\n10 0 0 2\n20 1 0 2\n30 0 1 2\n40 .5 0 2\n50 .5 .5 2\n60 0 .5 9";
    let file = |element: &str| {
        format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{nodes}\n$EndNodes\n$Elements\n1\n1 {element}\n$EndElements\n"
        )
    };
    let scene = open(file("9 0 10 20 30 40 50 60").as_bytes()).unwrap();
    assert_eq!((plane(&scene).mesh.points.len(), plane(&scene).mesh.names), (3, BTreeMap::new().into()));
    for (element, key) in [
        ("3 0 10 20 50 30", "import.quadrilaterals"),
        ("4 0 10 20 30 60", "import.three-dimensional"),
        ("2 0 10 20 60", "import.three-dimensional"),
        ("2 0 10 20 31", "import.node-missing"),
        ("2 0 10 20 x", "import.bad-word"),
        ("1 0 10 20", "import.gmsh-no-triangles"),
        ("999 0 10", "import.gmsh-element"),
    ] {
        assert_refused(&file(element), key);
    }
    assert_refused(&file("").replace("2.2", "5"), "import.gmsh-version");
    assert_refused("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n18446744073709551615\n1 0 0 0\n", "import.cut-short");
}

#[test]
fn a_freefem_mesh_is_mended_and_its_labels_become_names() {
    let text = text_of("square-freefem.msh");
    let scene = open(text.as_bytes()).unwrap();
    assert_eq!((plane(&scene).mesh.points.len(), &plane(&scene).mesh.triangles[..]), (4, &[[0, 1, 2], [0, 2, 3]][..]));
    assert_eq!(lengths(&scene), [("1", 1.0), ("2", 1.0), ("3", 1.0), ("4", 1.0)]);
    assert_refused(&text[..text.len() - 8], "import.cut-short");
    assert_refused(&text.replace("1 5 4 0", "1 6 4 0"), "import.bad-word");
    assert_refused(&text.replace("5 2 4", "5 2000001 4"), "import.too-many-triangles");
    assert_refused("4 1 4\n0 0 0 1\n1 0 0 1\n0 1 0 1\n0 0 1 1\n1 2 3 4 0\n", "import.three-dimensional");
}

#[test]
fn a_poly_file_gives_what_its_segments_and_holes_leave() {
    let text = text_of("plate.poly");
    let domain = |text: &str| plane(&open(text.as_bytes()).unwrap()).domain.unwrap();
    assert_eq!(
        domain(&text).outer,
        Shape::Polygon(vec![[0.0, 0.0], [1.5, 0.0], [2.0, 0.0], [2.0, 1.0], [1.5, 1.0], [0.0, 1.0]])
    );
    assert_eq!(domain(&text).contours(&Default::default()).unwrap().area(), 1.75);
    assert_eq!(
        domain(&text.replace("1\n1 0.75 0.5", "0")).contours(&Default::default()).unwrap().area(),
        2.0,
        "a loop without a point is no hole"
    );
    assert_eq!(area(&open(text.replace("1 0.75 0.5", "1 0.25 0.5").as_bytes()).unwrap()), 0.75, "two pieces");
    assert_refused("3 2 0 0\n0 0 0\n1 1 0\n2 0 1\n2 0\n0 0 1\n1 1 2\n0\n", "import.poly-open");
    assert_refused("0 2 0 0\n1 0\n1 1 2\n0\n", "import.needs-node");
}

#[test]
fn vertex_lists_are_read_however_they_are_written() {
    let clean = open(LIST.as_bytes()).unwrap();
    assert_eq!(
        plane(&clean).domain.as_ref().unwrap().outer,
        Shape::Polygon(vec![[0.0, 0.0], [2.5, 0.0], [2.5, -1.25], [0.0, -1.0]])
    );
    for text in [
        "0 0\n2.5 0\n2.5   -1.25\n0 -1",
        "0, 0\n2.5, 0\n\n2.5, −1.25\n0, -1\n",
        "0,0 0,0\n2,5 0\n2,5 -1,25\n0 -1\n",
        "sep=;\nPlate no. 3;;\n;;\nX (m);Y (m);\n0;0;\n2,5;0;\n;;\n2,5;-1,25;\n0;-1;\n",
        "Made;2024;12\nx;y\n0;0\n2,5;0\n2,5;-1,25\n0;-1\n",
        "\tascissa\tordinata\nA\t0\t0\nB\t2,5\t0\nC\t2,5\t-1,25\nD\t0\t-1\n",
        "\"0\",\"0\"\n\"2,5\",\"0\"\n\"2,5\",\"-1,25\"\n\"0\",\"-1\"\n",
        "id,y,x,z\n7,0,0,1\n3,0,2.5,1\n9,-1.25,2.5,1\n4,-1,0,1\n",
        "# a comment\n1 0 0\n2 2.5 0\n3 2.5 -1.25\n4 0 -1\n",
        "```\n#;x;y\n1;0;0\n2;2,5;0\n# left out; 7\n3;2,5;-1,25\n4;0;-1\n```",
        "The x and y of a plate\n0 0\n2.5 0\n2.5 -1.25\n0 -1",
        "0,0,0\n25e-1,0,0\n2.5,-1.25,0\n0,-1,0\n",
        "x [m]  y [m]\n0 0\n2.5 0\n2.5 -1.25\n0 -1",
        "(0, 0), (2.5, 0), (2.5, -1.25), (0, -1)",
        "[[0,0],\n [2.5,0],\n [2.5,-1.25],\n [0,-1]]",
        "[0 0; 2.5 0; 2.5 -1.25; 0 -1];",
        "point,x,y\n,m,m\nA,0,0\nB,2.5,0\nC,2.5,-1.25\nD,0,-1",
        "x y\n[mm] [mm]\n0 0\n2.5 0\n2.5 -1.25\n0 -1",
        "x;y\n(µm);(µm)\n0;0\n2,5;0\n2,5;-1,25\n0;-1",
        "NACA 0012\n0 0\n2.5 0\n2.5 -1.25\n0 -1",
        "NACA 63 412 AIRFOIL\n0 0\n2.5 0\n2.5 -1.25\n0 -1",
    ] {
        assert_eq!(open(text.as_bytes()), Ok(clean.clone()), "{text}");
    }
}

#[test]
fn a_doubtful_vertex_list_is_refused_rather_than_guessed() {
    for (text, key) in [
        ("0,0\n2,5,0\n2,5,1,5\n", "import.bad-columns"),
        ("x,y\n0,0\n2,5,0\n2,5,1,5\n", "import.bad-columns"),
        ("0,5,0,5\n2,5,0,5\n2,5,1,5\n", "import.bad-columns"),
        ("0\t0\n1,500\t0\n0\t1,250\n", "import.thousands"),
        ("0;0\n1.500;0\n0;1.250\n", "import.thousands"),
        ("0;0\n1.5;0\n0;1,5\n", "import.mixed-marks"),
        ("0,O\n1,0\n1,1\n0,1\n", "import.bad-row"),
        ("x,y\n#REF!,0\n1,0\n1,1\n0,1\n", "import.bad-row"),
        ("0\t0\n#N/A\t#N/A\n1\t1\n0\t1\n", "import.bad-row"),
        ("x,y\n#REF!,#REF!\n1,0\n1,1\n0,1\n", "import.bad-row"),
        ("0,0\n1,\n1,1\n0,1\n", "import.bad-row"),
        ("x,y\n0,0\n1,0\n1,NaN\n0,1\n", "import.bad-row"),
        ("x,y,z\n0,0,0\n1,0,0\n1,1,1\n", "import.three-dimensional"),
        ("0,0\n1,1\n1,0\n0,1\n", "domain.meets-itself"),
        ("Dear all,\nsee you at 9 or 10\nin the hall.\nBye\n", "import.unknown"),
        (&"0,0\n".repeat(50_000), "domain.too-many-vertices"),
        (" \n", "import.empty"),
        ("name,x,y\nA,0,0\nB,2,0\nC,0,1\nTotal,2,1\n", "import.total-row"),
        ("Point,x,y\nA,0,0\nB,4,0\nC,4,3\nD,0,3\nCentroid,2,1.5\n", "import.total-row"),
        ("0 cm,0 cm\n4 m,0 cm\n0 cm,3 cm\n", "import.mixed-units"),
        ("0 0\n1 0\n0 1\n0 0\n5 5\n6 5\n5 6\n5 5\n", "import.bad-loops"),
        ("0;0\n2;0\n0;1\nTotale;1\n", "import.total-row"),
        ("x,y\n0,\n2,\n1,\n", "import.empty-column"),
        ("id;x;y\n1;0;\n2;2;\n3;1;\n", "import.empty-column"),
        ("3\n4\n9\n", "import.one-column"),
        ("x,y\n", "import.empty-column"),
        ("0.5\t\n2\t\n1\t\n", "import.one-column"),
        ("1 2\n2 3\n3 4\n4 1\n", "import.needs-coordinates"),
        ("1 3 4\n2 4 9\n3 7 8\n4 8 1\n", "import.needs-coordinates"),
        ("1 2 5\n2 3 5\n3 4 5\n4 1 5\n", "import.needs-coordinates"),
    ] {
        assert_refused(text, key);
    }
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let files = ["plate-2.2.msh", "plate-4.1.msh", "square-freefem.msh", "plate.poly", "link-v1.json"];
    for clean in files.map(text_of).into_iter().chain([LIST.to_owned()]) {
        let expected = open(clean.as_bytes()).unwrap();
        for text in
            [format!("\u{feff}{clean}"), clean.replace('\n', "\r\n"), format!("\n{clean}\n\n").replace('\n', "\r")]
        {
            let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
            let utf32 = text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
            for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), utf32] {
                assert_eq!(open(&bytes).as_ref(), Ok(&expected));
            }
        }
    }
    assert_eq!(open(&[b"Unit\xe0: m\n", LIST.as_bytes()].concat()), open(LIST.as_bytes()));
    assert_eq!(open(b"{\n\"exact\": \"x\xb2\"}").unwrap_err().message, msg!("import.encoding", line = 2usize));
}

#[test]
fn a_scene_may_have_comments() {
    let plain = open(br#"{"version": 1, "lab": "line", "exact": "x"}"#).unwrap();
    let text = "// Week 3\n{\"version\": 1, /* \"lab\": 2, */ \"lab\": \"line\", // 1D\n\"exact\": \"x\"}";
    assert_eq!(open(text.as_bytes()), Ok(plain));
}

#[test]
fn other_formats_are_named_with_a_way_to_convert_them() {
    for (name, text, format, advice) in [
        ("", "lc = 0.1;\nPoint(1) = {0, 0, 0, lc};\nPoint(2) = {1, 0, 0, lc};", ".geo", "gmsh -2"),
        ("a.geo", "Include \"b.geo\";", ".geo", "gmsh -2"),
        ("", "mesh Th = square(4, 4);\nfespace Vh(Th, P1);", ".edp", "savemesh"),
        ("", "solid a\n facet normal 0 0 1\n outer loop\n vertex 0 0 0", "STL", "meshio"),
        ("", &format!("{:80}\u{1}\0\0\0{}", "made by hand", "\0".repeat(50)), "STL", "meshio"),
        ("", "  0\r\nSECTION\r\n  2\r\nHEADER\r\n", "DXF", "SVG"),
        ("", "# vtk DataFile Version 2.0\nmesh\nASCII\n", "VTK", "meshio"),
        ("", "<?xml version=\"1.0\"?>\n<Xdmf Version=\"3.0\">", "XDMF", "meshio"),
        ("", "*NODE, NSET=all\n1, 0, 0\n2, 1, 0\n3, 0, 1\n", "Abaqus", "meshio"),
        ("", "MATLAB 5.0 MAT-file, Platform: GLNXA64\0\0", ".mat", "save -ascii"),
        ("a.xlsx", "PK\u{3}\u{4}\0\0", "Excel", "CSV"),
        ("", "$NOD\n3\n1 0 0 0\n", "Gmsh 1", "4.1"),
    ] {
        assert_cause(&[(name, text)], format);
        assert_cause(&[(name, text)], advice);
    }
    assert_eq!(area(&opened(&[("saved-as-ascii.mat", "0 0\n2 0\n0 1\n")]).0), 1.0);
}

type Files = Vec<(&'static str, Vec<u8>)>;

/// A sample of each format, with a few stretches of it replaced by awkward ones.
fn mutants() -> impl Strategy<Value = Files> {
    let others = ["square-freefem.msh", "plate.poly", "link-v1.json"];
    let lists = [LIST, "Title\n\"a\";X;Y\nA;0;0\nB;1.234,5;0\nC;0;−1\n", "[(0, 0), (1, 0), (0, 1)]"];
    let texts = lists.into_iter().chain([outlines::WALL, drawings::CURVES, drawings::FIELDS, meshes::MEDIT]);
    let files = GMSH.into_iter().chain(others).map(|name| vec![("", fixture(name))]);
    let sets = [&meshes::TRIANGLE[..], &meshes::TABLES]
        .map(|set| set.iter().map(|&(name, text)| (name, text.into())).collect());
    let samples: Vec<Files> = files.chain(texts.map(|text| vec![("", text.into())])).chain(sets).collect();
    let words = [
        "",
        "",
        "0",
        "1",
        "2",
        "3",
        "-",
        " ",
        "\n",
        ",",
        ";",
        "\"",
        "$",
        "#",
        "e308",
        "e-320",
        "nan",
        "4294967296",
        "18446744073709551615",
        "\0",
        "é",
    ];
    let patch = prop_oneof![4 => select(words.map(Vec::from).to_vec()), 1 => any::<[u8; 1]>().prop_map(Vec::from), 1 => Just(vec![0xff; 4])];
    let edits = prop::collection::vec((any::<Index>(), prop::option::of(0..6usize), patch), 1..4);
    let cut = prop::option::weighted(0.05, any::<Index>());
    (select(samples), any::<Index>(), edits, cut).prop_map(|(mut files, which, edits, cut)| {
        let bytes = &mut which.get_mut(&mut files).1;
        for (at, length, patch) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + length.unwrap_or(patch.len())), patch);
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len() + 1)));
        files
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 20 * Config::default().cases, ..Config::default() })]

    #[test]
    fn a_damaged_file_is_refused_in_words_or_gives_a_sound_scene(files in mutants()) {
        match super::open(&files.iter().map(|(name, bytes)| (*name, &bytes[..])).collect::<Vec<_>>()) {
            Ok(Import { scene, notes, .. }) => {
                prop_assert!(notes.iter().all(|note| note.text(Language::English) != note.key));
                prop_assert_eq!(&Scene::from_json(&scene.to_json()), &Ok(scene.clone()));
                prop_assert!(plane(&scene).domain.is_some() || mesh_of(&scene).quality().area > 0.0);
            }
            Err(refusal) => prop_assert_ne!(refusal.to_string(), refusal.message.key),
        }
    }
}
