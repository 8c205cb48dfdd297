//! The names of a domain's shapes, and of their sides.

use crate::message::{Message, msg};

/// One shape of a domain. Holes, regions and slits count from 0 here, and from 1 in their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ShapeId {
    Outer,
    Hole(usize),
    Region(usize),
    Slit(usize),
}

impl ShapeId {
    /// The shapes of a domain with this many holes, regions and slits, in that order after the outline.
    pub fn all([holes, regions, slits]: [usize; 3]) -> impl Iterator<Item = Self> {
        let others = (0..holes).map(Self::Hole).chain((0..regions).map(Self::Region)).chain((0..slits).map(Self::Slit));
        std::iter::once(Self::Outer).chain(others)
    }

    /// Its place among the shapes of its kind.
    pub fn index(self) -> usize {
        match self {
            Self::Outer => 0,
            Self::Hole(index) | Self::Region(index) | Self::Slit(index) => index,
        }
    }

    /// The shape of the same kind at another place.
    pub fn with_index(self, index: usize) -> Self {
        match self {
            Self::Outer => Self::Outer,
            Self::Hole(_) => Self::Hole(index),
            Self::Region(_) => Self::Region(index),
            Self::Slit(_) => Self::Slit(index),
        }
    }

    /// `outer`, `hole`, `region` or `slit`.
    pub fn kind(self) -> &'static str {
        match self {
            Self::Outer => "outer",
            Self::Hole(_) => "hole",
            Self::Region(_) => "region",
            Self::Slit(_) => "slit",
        }
    }

    /// Its name in conditions and materials: `outer`, `hole1`, `region1`, `slit1`…
    pub fn name(self) -> String {
        if self == Self::Outer { "outer".to_owned() } else { format!("{}{}", self.kind(), self.index() + 1) }
    }

    /// The name of one of its sides, counted from 0, or else its own.
    pub fn part_name(self, side: Option<usize>) -> String {
        side.map_or_else(|| self.name(), |side| format!("{}.{}", self.name(), side + 1))
    }

    /// Its own name, and that of the side if there is one.
    pub fn names(self, side: Option<usize>) -> Vec<String> {
        [self.name()].into_iter().chain(side.map(|_| self.part_name(side))).collect()
    }

    /// The inverse of [`Self::part_name`].
    pub fn of_part(name: &str) -> Option<(Self, Option<usize>)> {
        let index = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
        let (shape, side) = match name.split_once('.') {
            Some((shape, side)) => (shape, Some(index(side)?)),
            None => (name, None),
        };
        let numbered = |kind: Self| Some(kind.with_index(index(shape.strip_prefix(kind.kind())?)?));
        let id = [Self::Hole(0), Self::Region(0), Self::Slit(0)].into_iter().find_map(numbered);
        Some((id.or((shape == "outer").then_some(Self::Outer))?, side))
    }

    /// Its path in a scene.
    pub fn field(self) -> String {
        if self == Self::Outer {
            "domain.outer".to_owned()
        } else {
            format!("domain.{}s.{}", self.kind(), self.index())
        }
    }

    /// What a sentence calls it.
    pub fn title(self) -> Message {
        let number = self.index() + 1;
        match self {
            Self::Outer => msg!("domain.the-outline"),
            Self::Hole(_) => msg!("domain.the-hole", number = number),
            Self::Region(_) => msg!("domain.the-region", number = number),
            Self::Slit(_) => msg!("domain.the-slit", number = number),
        }
    }
}
