//! The sections of version 4.1, in which nodes and elements come in blocks, one for each point, curve and surface.

use super::{Cursor, Element, Reader, Refusal};

impl Reader<'_> {
    /// Keeps the physical groups of the curves.
    pub(super) fn entities(&mut self, partitioned: bool) -> Result<(), Refusal> {
        let cursor = &mut self.cursor;
        if partitioned {
            let (_partitions, ghosts) = (cursor.count()?, cursor.count()?);
            cursor.skip(ghosts.saturating_mul(2), Cursor::integer)?;
        }
        for (dimension, count) in (0..).zip(cursor.repeat(4, Cursor::count)?) {
            for _ in 0..count {
                let tag = cursor.integer()?;
                let mut parent_dimension = dimension;
                if partitioned {
                    parent_dimension = cursor.integer()?;
                    let (_parent, _partitions) = (cursor.integer()?, list(cursor)?);
                }
                // A point's place, or a bounding box, which Gmsh may leave infinite.
                cursor.skip(if dimension == 0 { 3 } else { 6 }, Cursor::any_real)?;
                let groups = list(cursor)?;
                if dimension > 0 {
                    let _boundary = list(cursor)?;
                }
                if dimension == 1 && parent_dimension == 1 {
                    self.groups.insert(tag, groups);
                }
            }
        }
        Ok(())
    }

    pub(super) fn nodes_4(&mut self) -> Result<(), Refusal> {
        self.begin_nodes()?;
        for _ in 0..self.blocks()? {
            let (dimension, _entity, parametric, count) = self.block()?;
            for tag in self.cursor.repeat(count, Cursor::count)? {
                self.node(tag)?;
                self.cursor.skip(if parametric == 0 { 0 } else { dimension.unsigned_abs() }, Cursor::any_real)?;
            }
        }
        self.end_nodes()
    }

    pub(super) fn elements_4(&mut self) -> Result<(), Refusal> {
        for _ in 0..self.blocks()? {
            let (dimension, entity, kind, count) = self.block()?;
            if dimension == 2 {
                self.listing.check_room(count)?;
            }
            for _ in 0..count {
                let _tag = self.cursor.count()?;
                match self.element(kind)? {
                    Element::Point => {}
                    Element::Line(ends) => {
                        let mut groups = self.groups.get(&entity).into_iter().flatten();
                        groups.try_for_each(|group| self.listing.label_edge(group.saturating_abs(), ends))?;
                    }
                    Element::Triangle(corners) => self.listing.add_triangle(corners)?,
                }
            }
        }
        Ok(())
    }

    /// A section starts with its number of blocks, then a total and a range of tags that are not needed.
    fn blocks(&mut self) -> Result<u64, Refusal> {
        let blocks = self.cursor.count()?;
        self.cursor.skip(3, Cursor::count).map(|()| blocks)
    }

    fn block(&mut self) -> Result<(i64, i64, i64, u64), Refusal> {
        Ok((self.cursor.integer()?, self.cursor.integer()?, self.cursor.integer()?, self.cursor.count()?))
    }
}

fn list(cursor: &mut Cursor) -> Result<Vec<i64>, Refusal> {
    let count = cursor.count()?;
    cursor.repeat(count, Cursor::integer)
}
