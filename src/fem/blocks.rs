//! Cuts an integral's domain into blocks: a cell, a face or a piece of one in each lane, all with one rule.

use std::collections::BTreeSet;

use common::formula::Formula;
use common::message::{Place, Refusal, msg};

use super::boundary_data::values_at;
use super::geometry::Geometry;
use super::pack::{LANES, Pack};
use super::quadrature::{RoughCells, Rule, Simplex, face_simplices};
use crate::form::{Domain, Measure, Quadrature};
use crate::mesh::{Face, ReferenceCell};

/// A piece of a cell or of a face gets a rule of at least this degree.
const LEAST_DEGREE_ON_PIECES: usize = 4;

#[derive(Default)]
pub struct Block {
    /// The lanes in use. The others repeat the last of these, with a share of 0.
    pub len: usize,
    /// On the plus side, and for inner faces on the minus side.
    pub sides: [Points; 2],
    /// The weights of the rule, and the share of its cell or face that each lane stands for.
    pub weights: Vec<f64>,
    pub shares: Pack,
    /// The part of each lane's face, if it is a tagged one.
    pub parts: [u32; LANES],
    /// Whether one cell may have several lanes.
    pub has_pieces: bool,
}

impl Block {
    /// Whether the next lane is in the same cell as this one.
    pub fn continues(&self, lane: usize) -> bool {
        lane + 1 < self.len && self.sides[0].cells[lane + 1] == self.sides[0].cells[lane]
    }
}

/// Points in the cell of each lane.
#[derive(Default)]
pub struct Points {
    pub cells: [usize; LANES],
    /// The face that they lie on, if they do.
    pub faces: [usize; LANES],
    pub coordinates: Vec<[Pack; 4]>,
    /// False if they are all strictly inside their cells.
    pub may_be_on_faces: bool,
    /// Changes whenever the coordinates do, so that tables at them can be kept until then.
    pub version: usize,
}

type Visit<'a> = dyn FnMut(&Block) -> Result<(), Refusal> + 'a;

/// Visits the blocks of a measure. `auto` is the degree that [`Quadrature::Auto`] stands for.
pub fn for_each_block(geometry: &Geometry, measure: &Measure, auto: usize, visit: &mut Visit) -> Result<(), Refusal> {
    let (mesh, mut blocks) = (&geometry.mesh, BlockLoop { geometry, measure, auto, block: Block::default(), visit });
    match &measure.domain {
        Domain::Cells => blocks.cells(measure.within.as_deref()),
        Domain::TaggedCells(tags) => {
            let is_tagged = |&cell: &usize| tags.contains(&mesh.cell_tag(cell)) && measure.includes(cell);
            blocks.cells(Some(&(0..mesh.cell_count()).filter(is_tagged).collect::<Vec<_>>()))
        }
        Domain::Faces(parts) => blocks.faces(parts.iter().flat_map(|&part| geometry.faces_of(part)).copied().collect()),
        Domain::InnerFaces => {
            let both_sides =
                |faces: [Face; 2]| faces.map(|face| Simplex::of_face(mesh, &face, mesh.face_vertices(&faces[0])));
            let left_out = measure.without.iter().flat_map(|&part| geometry.faces_of(part));
            let left_out: BTreeSet<_> = left_out.map(|face| (face.cell(), face.side())).collect();
            let faces = mesh.inner_faces().filter(|faces| {
                faces.iter().any(|face| measure.includes(face.cell()))
                    && !faces.iter().any(|face| left_out.contains(&(face.cell(), face.side())))
            });
            blocks.simplices(&Rule::new(mesh.reference.face_cell(), &measure.quadrature, auto), faces.map(both_sides))
        }
        &Domain::Point(at @ [x, y, _]) => {
            let outside = || {
                let place = Place::Plane { points: vec![[x, y]], paths: Vec::new() };
                Refusal::new("form", msg!("plane.probe-outside", point = [x, y])).at(place)
            };
            let (cell, lambda) = geometry.find(at).ok_or_else(outside)?;
            let simplex = Simplex { face: Face::new(cell, 0, 0), corners: [lambda, [0.0; 4], [0.0; 4]], share: 1.0 };
            blocks.simplices(
                &Rule::new(None, &measure.quadrature, auto),
                measure.includes(cell).then_some([simplex]).into_iter(),
            )
        }
    }
}

struct BlockLoop<'a, 'b> {
    geometry: &'a Geometry,
    measure: &'a Measure,
    auto: usize,
    block: Block,
    visit: &'a mut Visit<'b>,
}

impl<'a> BlockLoop<'a, '_> {
    /// The pieces of the cells that are cut, and then the others whole. `None` stands for all the cells.
    fn cells(&mut self, cells: Option<&[usize]>) -> Result<(), Refusal> {
        let rule = Rule::new(Some(self.geometry.mesh.reference), &self.measure.quadrature, self.auto);
        if cells.is_some_and(<[_]>::is_empty) {
            return Ok(());
        }
        let Some(rough) = RoughCells::new(self.geometry, self.resolved()) else {
            return self.whole_cells(&rule, cells);
        };
        let (on_pieces, mut whole) = (self.rule_on_pieces(rough.shape()), Vec::new());
        let data = &self.measure.data;
        // The pieces come nearer to the boundary than a curved cell is true to it, and the data may not reach so far.
        let has_data = |simplices: &Vec<Simplex>| {
            let (points, _) = rough.points(simplices, &on_pieces);
            data.iter().all(|datum| values_at(datum, &points).iter().all(|value| value.is_finite()))
        };
        let pieces_of = |cell: usize| {
            let pieces = rough.is_rough[cell].then(|| rough.simplices(cell)).flatten().filter(has_data);
            whole.extend(pieces.is_none().then_some(cell));
            pieces
        };
        let count = cells.map_or(self.geometry.mesh.cell_count(), <[_]>::len);
        let pieces = (0..count).map(|place| cells.map_or(place, |cells| cells[place])).filter_map(pieces_of).flatten();
        self.simplices(&on_pieces, pieces.map(|simplex| [simplex]))?;
        self.whole_cells(&rule, Some(&whole))
    }

    fn faces(&mut self, mut faces: Vec<Face>) -> Result<(), Refusal> {
        faces.retain(|face| self.measure.includes(face.cell()));
        let (whole, cut): (Vec<_>, Vec<_>) =
            face_simplices(self.geometry, &faces, self.resolved(), self.measure.sharing)
                .into_iter()
                .partition(|simplices| simplices.len() == 1);
        let rule = Rule::new(self.geometry.mesh.reference.face_cell(), &self.measure.quadrature, self.auto);
        for (rule, faces) in [(rule, whole), (self.rule_on_pieces(ReferenceCell::Interval), cut)] {
            self.simplices(&rule, faces.into_iter().flatten().map(|simplex| [simplex]))?;
        }
        Ok(())
    }

    fn resolved(&self) -> &'a [Formula] {
        if matches!(self.measure.quadrature, Quadrature::Points(_)) { &[] } else { &self.measure.resolved }
    }

    fn rule_on_pieces(&self, shape: ReferenceCell) -> Rule {
        let degree = match self.measure.quadrature {
            Quadrature::Degree(degree) | Quadrature::Graded(degree) => degree,
            _ => self.auto,
        };
        Rule::of_degree(shape, degree.max(LEAST_DEGREE_ON_PIECES))
    }

    fn whole_cells(&mut self, rule: &Rule, cells: Option<&[usize]>) -> Result<(), Refusal> {
        let block = &mut self.block;
        block.weights.clone_from(&rule.weights);
        block.sides[0].coordinates = rule.points.iter().map(|lambda| lambda.map(Pack::from)).collect();
        block.sides[0].may_be_on_faces = matches!(self.measure.quadrature, Quadrature::Points(_));
        block.sides[0].version += 1;
        (block.shares, block.has_pieces) = (Pack::ONE, false);
        // One curved cell slows a whole block, so those go last. Given points are read in order.
        let regrouped = (self.geometry.is_curved() && !block.sides[0].may_be_on_faces).then(|| {
            let mut cells = cells.map_or_else(|| (0..self.geometry.mesh.cell_count()).collect(), <[_]>::to_vec);
            let curved: Vec<usize> = cells.extract_if(.., |cell| self.geometry.bend(*cell).is_some()).collect();
            [cells, curved].concat()
        });
        let cells = regrouped.as_deref().or(cells);
        let count = cells.map_or(self.geometry.mesh.cell_count(), <[_]>::len);
        for start in (0..count).step_by(LANES) {
            block.len = LANES.min(count - start);
            block.shares.0[block.len..].iter_mut().for_each(|share| *share = 0.0);
            for (lane, cell) in block.sides[0].cells.iter_mut().enumerate() {
                let place = (start + lane).min(count - 1);
                *cell = cells.map_or(place, |cells| cells[place]);
            }
            (self.visit)(block)?;
        }
        Ok(())
    }

    /// Each item has a simplex for each side.
    fn simplices<const SIDES: usize>(
        &mut self,
        rule: &Rule,
        mut items: impl Iterator<Item = [Simplex; SIDES]>,
    ) -> Result<(), Refusal> {
        let (block, mut lanes) = (&mut self.block, [[Simplex::default(); LANES]; SIDES]);
        block.weights.clone_from(&rule.weights);
        block.has_pieces = SIDES == 1;
        loop {
            block.len = 0;
            for item in items.by_ref().take(LANES) {
                (0..SIDES).for_each(|side| lanes[side][block.len] = item[side]);
                block.len += 1;
            }
            if block.len == 0 {
                return Ok(());
            }
            for (points, simplices) in block.sides.iter_mut().zip(&mut lanes) {
                let spare = Simplex { share: 0.0, ..simplices[block.len - 1] };
                simplices[block.len..].fill(spare);
                points.place(simplices, rule);
                points.may_be_on_faces = !matches!(self.measure.domain, Domain::Cells | Domain::TaggedCells(_));
            }
            block.shares = Pack::from_fn(|lane| lanes[0][lane].share);
            block.parts = lanes[0].each_ref().map(|simplex| simplex.face.part);
            (self.visit)(block)?;
        }
    }
}

impl Points {
    /// Becomes the points of a rule on these simplices.
    fn place(&mut self, simplices: &[Simplex; LANES], rule: &Rule) {
        for (lane, simplex) in simplices.iter().enumerate() {
            (self.cells[lane], self.faces[lane]) = (simplex.face.cell(), simplex.face.side());
        }
        self.coordinates.resize(rule.points.len(), [Pack::ZERO; 4]);
        self.version += 1;
        for r in 0..4 {
            let corner = |corner: usize| Pack::from_fn(|lane| simplices[lane].corners[corner][r]);
            let (a, b, c) = (corner(0), corner(1), corner(2));
            for (coordinates, &[at_a, at_b, at_c, _]) in self.coordinates.iter_mut().zip(&rule.points) {
                coordinates[r] = Pack::from(at_a) * a + Pack::from(at_b) * b + Pack::from(at_c) * c;
            }
        }
    }

    /// Point `q` of one lane.
    pub fn of_lane(&self, q: usize, lane: usize) -> [f64; 4] {
        self.coordinates[q].each_ref().map(|pack| pack.0[lane])
    }
}
