//! Which of a plane scene's conditions holds where.

use std::collections::HashSet;

use super::PlaneScene;
use crate::contour::ShapeId;
use crate::scene::{Boundary, SideCondition};

/// The names that refer to a part of the boundary: its own, and its shape's if it is a side.
pub fn names_of(part: &str) -> Vec<String> {
    ShapeId::of_part(part).map_or_else(|| vec![part.to_owned()], |(shape, side)| shape.names(side))
}

/// Whether a name is that of a region's edge, which is not part of `all`.
pub fn is_region_edge(part: &str) -> bool {
    matches!(ShapeId::of_part(part), Some((ShapeId::Region(_), _)))
}

impl PlaneScene {
    /// The entry in force on a part that goes by these names.
    pub fn entry_on(&self, names: &[String]) -> Option<usize> {
        let (is_in_all, mut in_force) = (!names.iter().any(|name| is_region_edge(name)), None);
        (0..self.boundary.len()).rfind(|&index| {
            let entry = &self.boundary[index];
            let applies =
                entry.parts().any(|part| (part == "all" && is_in_all) || names.iter().any(|name| name == part));
            applies
                && (entry.given().is_some() || in_force.get_or_insert_with(|| self.entries_in_force()).contains(&index))
        })
    }

    /// The condition in force on a part of the boundary that goes by these names.
    /// A periodic one names the other side, whichever of the two its entry is on.
    pub fn condition_on(&self, names: &[String]) -> SideCondition {
        match self.entry_on(names).map(|index| &self.boundary[index]) {
            Some(entry) if entry.given().is_none() && !names.contains(&entry.on) => {
                SideCondition::Periodic(entry.on.clone())
            }
            entry => entry.map(|entry| entry.condition.clone()).unwrap_or_default(),
        }
    }

    /// The places in `boundary` of the entries that no later one overrides, in order.
    /// A later condition on either of two periodic sides ends their pairing.
    pub fn entries_in_force(&self) -> Vec<usize> {
        let mut later = HashSet::new();
        let mut is_in_force = |entry: &Boundary| {
            let is_overridden = |part: &str| {
                (later.contains("all") && !is_region_edge(part))
                    || names_of(part).iter().any(|name| later.contains(name))
            };
            let holds = !entry.parts().any(is_overridden);
            later.extend(entry.parts().filter(|_| holds).map(str::to_owned));
            holds
        };
        let mut places: Vec<usize> =
            (0..self.boundary.len()).rev().filter(|&i| is_in_force(&self.boundary[i])).collect();
        places.reverse();
        places
    }

    /// Gives a part a condition. Entries go from the widest part to the narrowest, so that exceptions stay in force.
    pub fn set_condition(&mut self, on: &str, condition: impl Into<SideCondition>) {
        let covers = |wide: &str, part: &str| wide == "all" || part.starts_with(&format!("{wide}."));
        let new = Boundary { on: on.to_owned(), condition: condition.into() };
        new.parts().for_each(|part| self.clear_condition(part));
        let is_wider = |entry: &Boundary| new.parts().any(|part| covers(&entry.on, part));
        let after_wider = self.boundary.iter().rposition(is_wider).map_or(0, |index| index + 1);
        let narrower = self.boundary[after_wider..].iter().position(|entry| entry.parts().any(|part| covers(on, part)));
        self.boundary.insert(narrower.map_or(self.boundary.len(), |index| after_wider + index), new);
    }

    /// Removes the entries that name a part.
    pub fn clear_condition(&mut self, part: &str) {
        self.boundary.retain(|entry| entry.parts().all(|own| own != part));
    }
}
