//! The sections of version 2, in which each element carries its physical group.

use super::{Cursor, Reader, Refusal};

impl Reader<'_> {
    pub(super) fn nodes_2(&mut self, parametric: bool) -> Result<(), Refusal> {
        for _ in 0..self.heading_count()? {
            let tag = self.cursor.count()?;
            self.node(tag)?;
            if parametric {
                let (dimension, _entity) = (self.cursor.count()?, self.cursor.count()?);
                self.cursor.skip(dimension % 3, Cursor::real)?;
            }
        }
        Ok(())
    }

    pub(super) fn elements_2(&mut self) -> Result<(), Refusal> {
        let mut left = self.heading_count()?;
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
                let group = if tags > 0 { self.cursor.integer()? } else { 0 };
                self.cursor.skip(tags.saturating_sub(1), Cursor::integer)?;
                self.element(kind, &[group])?;
            }
        }
        Ok(())
    }

    fn heading_count(&mut self) -> Result<u64, Refusal> {
        let count = self.cursor.written_count()?;
        self.cursor.rest_of_line();
        Ok(count)
    }
}
