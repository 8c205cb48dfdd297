//! The sections of version 4, in which nodes and elements come in blocks, one for each point, curve and surface.

use super::{Cursor, Reader, Refusal, Version};

impl Reader<'_> {
    /// Keeps the physical groups of the points, curves and surfaces.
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
                cursor
                    .skip(if dimension == 0 && self.version == Version::FourOne { 3 } else { 6 }, Cursor::any_real)?;
                let groups = list(cursor)?;
                if dimension > 0 {
                    let _boundary = list(cursor)?;
                }
                if dimension == parent_dimension {
                    self.groups.insert((dimension, tag), groups);
                }
            }
        }
        Ok(())
    }

    pub(super) fn nodes_4(&mut self) -> Result<(), Refusal> {
        for _ in 0..self.blocks()? {
            let (dimension, _entity, parametric, count) = self.block()?;
            // Version 4.1 gives all the tags first, and 4.0 gives each with its node.
            let tags = self.cursor.repeat(if self.version == Version::FourOne { count } else { 0 }, Cursor::count)?;
            let mut tags = tags.into_iter();
            for _ in 0..count {
                let tag = tags.next().map_or_else(|| self.tag(), Ok)?;
                self.node(tag)?;
                self.cursor.skip(if parametric == 0 { 0 } else { dimension.unsigned_abs() }, Cursor::any_real)?;
            }
        }
        Ok(())
    }

    pub(super) fn elements_4(&mut self) -> Result<(), Refusal> {
        for _ in 0..self.blocks()? {
            let (dimension, entity, kind, count) = self.block()?;
            let groups = self.groups.get(&(dimension, entity)).filter(|_| count > 0).cloned().unwrap_or_default();
            for _ in 0..count {
                self.tag()?;
                self.element(kind, &groups)?;
            }
        }
        Ok(())
    }

    /// A section starts with its number of blocks, then a total and in 4.1 a range of tags, which are not needed.
    fn blocks(&mut self) -> Result<u64, Refusal> {
        let blocks = self.cursor.count()?;
        self.cursor.skip(if self.version == Version::FourOne { 3 } else { 1 }, Cursor::count).map(|()| blocks)
    }

    /// The dimension and the tag of a block's entity, what the block holds, and how many.
    fn block(&mut self) -> Result<(i64, i64, i64, u64), Refusal> {
        let (first, second) = (self.cursor.integer()?, self.cursor.integer()?);
        let (dimension, entity) = if self.version == Version::FourOne { (first, second) } else { (second, first) };
        Ok((dimension, entity, self.cursor.integer()?, self.cursor.count()?))
    }
}

fn list(cursor: &mut Cursor) -> Result<Vec<i64>, Refusal> {
    let count = cursor.count()?;
    cursor.repeat(count, Cursor::integer)
}
