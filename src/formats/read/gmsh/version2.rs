//! The sections of version 2.2, in which each element carries its physical group.

use super::{Cursor, Element, Reader, Refusal};

impl Reader<'_> {
    pub(super) fn nodes_2(&mut self, parametric: bool) -> Result<(), Refusal> {
        self.begin_nodes()?;
        for _ in 0..self.heading_count()? {
            let tag = self.cursor.count()?;
            self.node(tag)?;
            if parametric {
                let (dimension, _entity) = (self.cursor.count()?, self.cursor.count()?);
                self.cursor.skip(dimension % 3, Cursor::real)?;
            }
        }
        self.end_nodes()
    }

    pub(super) fn elements_2(&mut self) -> Result<(), Refusal> {
        let mut left = self.heading_count()?;
        let mut latest_group = 0;
        while left > 0 {
            // Text gives the type and the number of tags on each line; binary gives them once for a run of elements.
            let is_binary = self.cursor.binary.is_some();
            self.cursor.skip(u64::from(!is_binary), Cursor::count)?;
            let kind = self.cursor.integer()?;
            let run = if is_binary { self.cursor.count()? } else { 1 };
            left = left.checked_sub(run).ok_or_else(|| self.cursor.unexpected())?;
            let tags = self.cursor.count()?;
            for _ in 0..run {
                self.cursor.skip(u64::from(is_binary), Cursor::count)?;
                let group = if tags > 0 { self.cursor.integer()?.saturating_abs() } else { 0 };
                self.cursor.skip(tags.saturating_sub(1), Cursor::integer)?;
                match self.element(kind)? {
                    Element::Line(ends) if group != 0 => self.listing.label_edge(group, ends)?,
                    Element::Triangle(corners) if !self.repeats(corners) || group == latest_group => {
                        self.listing.add_triangle(corners)?
                    }
                    _ => {}
                }
                latest_group = group;
            }
        }
        Ok(())
    }

    /// A triangle in several physical groups is written once for each, in a row.
    fn repeats(&self, corners: [u32; 3]) -> bool {
        self.listing.triangles.last().is_some_and(|latest| latest.iter().all(|node| corners.contains(node)))
    }

    fn heading_count(&mut self) -> Result<u64, Refusal> {
        let count = self.cursor.written_count()?;
        self.cursor.rest_of_line();
        Ok(count)
    }
}
