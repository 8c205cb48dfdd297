//! Where an integral is taken, and by what rule.

use common::formula::{Formula, Input, Operand, Side};

#[derive(Clone)]
pub struct Measure {
    pub domain: Domain,
    pub quadrature: Quadrature,
    /// If given, only these cells count, and their faces. They are in increasing order.
    pub within: Option<Vec<usize>>,
    /// The inner faces of these parts are left out of [`Domain::InnerFaces`].
    pub without: Vec<u32>,
    /// The formulas that the integrand was made from. Where it is not finite, the refusal names one of them.
    pub data: Vec<Formula>,
    /// A cell or a tagged face gets a finer rule where one of these has a jump, a layer or a peak.
    pub resolved: Vec<Formula>,
    /// How many measures on faces, this one included, share the limit on the number of pieces.
    pub sharing: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Domain {
    Cells,
    /// The cells that have one of these tags.
    TaggedCells(Vec<u32>),
    /// The faces of these parts, on the boundary or inside.
    Faces(Vec<u32>),
    /// Every face between two cells.
    InnerFaces,
    /// The value at a point.
    Point([f64; 3]),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Quadrature {
    /// Exact for constant coefficients on affine cells, and otherwise to degree 2k + 2.
    Auto,
    Degree(usize),
    /// Of a degree, with points that crowd towards the vertices of a triangle.
    Graded(usize),
    /// These points of the reference cell or face, with equal weights, however rough the data.
    Points(Vec<[f64; 4]>),
}

impl Domain {
    pub fn is_faces(&self) -> bool {
        matches!(self, Self::Faces(_) | Self::InnerFaces)
    }

    /// Whether an input has a meaning here. Only a face has a normal and sides, and only an inner one a minus side.
    pub fn has(&self, input: Input) -> bool {
        match input {
            Input::Inside(Side::Minus, _) | Input::Operand(Operand { side: Some(Side::Minus), .. }) => {
                *self == Self::InnerFaces
            }
            Input::Inside(..) | Input::Normal(_) | Input::Operand(Operand { side: Some(_), .. }) => self.is_faces(),
            Input::BoundaryDatum(_) => matches!(self, Self::Faces(_)),
            _ => true,
        }
    }
}

impl Measure {
    pub fn over(domain: Domain) -> Self {
        Self {
            domain,
            quadrature: Quadrature::Auto,
            within: None,
            without: Vec::new(),
            data: Vec::new(),
            resolved: Vec::new(),
            sharing: 1,
        }
    }

    /// dx
    pub fn cells() -> Self {
        Self::over(Domain::Cells)
    }

    pub fn by(self, quadrature: Quadrature) -> Self {
        Self { quadrature, ..self }
    }

    /// Only those of its cells that are among these.
    pub fn within(self, mut cells: Vec<usize>) -> Self {
        cells.retain(|&cell| self.includes(cell));
        Self { within: Some(cells), ..self }
    }

    /// With more data, all of which the rule is to resolve.
    pub fn with_data<'a>(mut self, data: impl IntoIterator<Item = &'a Formula>) -> Self {
        for datum in data {
            self.data.push(datum.clone());
            self.resolved.push(datum.clone());
        }
        self
    }

    pub fn includes(&self, cell: usize) -> bool {
        self.within.as_ref().is_none_or(|cells| cells.binary_search(&cell).is_ok())
    }
}
