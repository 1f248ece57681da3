//! Reading a notebook, whose cells ran in the order of their execution counts.

use super::session::{Echo, Reading};
use crate::files::sage::meaning::Unknown;
use crate::files::sage::text::ast::Statement;
use crate::files::sage::text::notebook::{Cell, Notebook};
use crate::files::sage::text::statements;

impl Reading {
    pub(crate) fn notebook(&mut self, notebook: &Notebook) {
        let (mut previous, mut not_run) = (None::<u64>, Vec::new());
        for (n, cell) in notebook.cells.iter().enumerate() {
            let line = cell.code.line_at(0);
            let follows =
                cell.count.zip(previous).is_none_or(|(count, previous)| count.checked_sub(1) == Some(previous));
            if (!follows && !notebook.one_session) || (cell.count.is_none() && !notebook.in_order) {
                self.sage
                    .forget_everything(&Unknown::because("it is not known which cells ran before this one").at(line));
            } else if let (false, Some(previous)) = (follows, previous) {
                self.doubt.get_or_insert(format!(
                    "the notebook does not hold what ran as In [{}], which may have changed the curves; \
                     restart the kernel and run all cells",
                    previous + 1
                ));
                self.forget_earlier_runs(&notebook.cells[n..], line);
            }
            if cell.count.is_some() {
                self.sage
                    .disown(&std::mem::take(&mut not_run), "the cell has no execution count, so it may not have run");
                previous = cell.count;
            }
            self.id = cell.id();
            let statements = self.notebook_cell(cell);
            not_run.extend(statements.into_iter().filter(|_| cell.count.is_none()));
        }
        self.id = None;
    }

    /// A gap in the counts is a run that was overwritten, most likely by running one of the `later` cells again.
    fn forget_earlier_runs(&mut self, later: &[Cell], line: usize) {
        let cause = Unknown::because("a cell that changes it may have run more than once").at(line);
        if self.sage.spend(later.iter().map(|cell| 1 + cell.code.text.len() as u64 / 4).sum()).is_err() {
            return self.sage.forget_everything(&cause);
        }
        for cell in later.iter().filter(|cell| cell.count.is_some()) {
            self.sage.forget_earlier_run(&statements(&cell.code), &cause);
        }
    }

    fn notebook_cell(&mut self, cell: &Cell) -> Vec<Statement> {
        let Some(magic) = cell.foreign_magic() else {
            return self.cell(&cell.code, self.dialect, Echo::Last, Some(&cell.printed));
        };
        let cause = Unknown::unread(format_args!("a `%%{magic}` cell"));
        self.sage.pass_by(&statements(&cell.code), cell.code.line_at(0), &cause);
        self.collect();
        let pattern = std::mem::take(&mut self.sage.trace.output);
        self.compare(&pattern, &cell.printed, None);
        Vec::new()
    }
}
