//! `--columns` on a file of statements: the values of the picked names, put together as records.

use super::cells::Record;
use super::columns::is_curve;
use super::names::{Key, Name};
use crate::limits::MAX_TEXT_BYTES;

/// The values of one role, each as a record of its own.
struct Role {
    name: Name,
    records: Vec<Record>,
    is_list: bool,
}

/// Names are assigned in the same order for each record, so one that comes out of turn starts the next.
#[derive(Default)]
pub(super) struct Assigned {
    /// In the order in which they first came.
    roles: Vec<Role>,
    /// How far along them this record has come.
    reached: usize,
    bytes: usize,
}

impl Assigned {
    /// Takes in the values of an assignment, and returns the records that it shows to be complete.
    pub(super) fn add(&mut self, name: &Name, records: Vec<Record>, is_list: bool, is_rest: bool) -> Vec<Record> {
        let place = self.roles.iter().position(|role| role.name == *name).unwrap_or_else(|| {
            self.roles.push(Role { name: name.clone(), records: Vec::new(), is_list });
            self.roles.len() - 1
        });
        let complete = if place < self.reached && !is_rest { self.finish() } else { Vec::new() };
        self.bytes += records.iter().flat_map(|record| &record.cells).map(|cell| cell.1.written().len()).sum::<usize>();
        let role = &mut self.roles[place];
        if !is_rest {
            role.records.clear();
        }
        role.records.extend(records);
        (role.is_list, self.reached) = (is_list, place + 1);
        complete
    }

    pub(super) fn has(&self, name: &Name) -> bool {
        self.roles.iter().any(|role| role.name == *name)
    }

    /// Whether the lists that wait for their partners have grown too long to hold.
    pub(super) fn is_full(&self) -> bool {
        self.bytes > MAX_TEXT_BYTES
    }

    /// The records so far. Lists go together item by item.
    pub(super) fn finish(&mut self) -> Vec<Record> {
        let count = self.roles.iter().filter(|role| is_curve(role.name.key)).map(|role| role.records.len()).max();
        let (count, has_ids) = (count.unwrap_or(0), self.roles.iter().any(|role| role.name.key == Key::Id));
        let mut records: Vec<_> = (0..count).map(|_| Record::new(0)).collect();
        for role in self.roles.iter().filter(|role| !role.records.is_empty()) {
            for (n, record) in records.iter_mut().enumerate() {
                let Some(part) = role
                    .records
                    .get(if role.is_list { n } else { 0 })
                    .filter(|_| !role.is_list || role.records.len() == count)
                else {
                    record.line = record.line.max(role.records[0].line);
                    record.fail(format!(
                        "the list for `{}` has {} items, not {count}",
                        role.name.text,
                        role.records.len()
                    ));
                    continue;
                };
                let is_first_curve = is_curve(role.name.key) && record.line == 0;
                record.line = if is_first_curve { part.line } else { record.line };
                let is_kept =
                    |name: &Name| name.key != Key::Id || role.name.key == Key::Id || is_first_curve && !has_ids;
                record.cells.extend(part.cells.iter().filter(|cell| is_kept(&cell.0)).cloned());
                record.error = record.error.take().or(part.error.clone());
            }
        }
        // The plane and the point hold until they are assigned again.
        let lasts = |key| matches!(key, Key::Field | Key::Characteristic | Key::Vars | Key::Point | Key::At);
        self.roles
            .iter_mut()
            .filter(|role| role.is_list || !lasts(role.name.key))
            .for_each(|role| role.records.clear());
        (self.reached, self.bytes) = (0, 0);
        records
    }
}
