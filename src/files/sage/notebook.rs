//! Jupyter notebooks, whose cells ran in the order of their execution counts.

use serde_json::Value as Json;

use super::ast::Statement;
use super::effects::Effects;
use super::interpreter::Interpreter;
use super::lines::Code;
use super::output::{Printed, without_warnings};
use super::parse_statement::statements;
use super::session::Echo;
use super::value::{Dialect, Unknown};

pub(super) struct Notebook {
    cells: Vec<Cell>,
    /// Whether the kernel is Sage's, which preparses.
    pub(super) sage_kernel: bool,
}

struct Cell {
    code: Code,
    /// `None` for a cell that was not run.
    count: Option<u64>,
    printed: Printed,
}

pub(super) fn is_notebook(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains("\"cell_type\"") && text.contains("\"cells\"")
}

/// A string, or a list of them.
fn parts(json: &Json) -> Vec<&str> {
    json.as_array().map_or(std::slice::from_ref(json), Vec::as_slice).iter().filter_map(Json::as_str).collect()
}

/// For each cell, the line of the file on which each string of its `source` stands.
fn source_lines(text: &str) -> Vec<Vec<usize>> {
    let (mut cells, mut keys, mut line) = (Vec::<Vec<usize>>::new(), Vec::<&str>::new(), 1);
    let (mut bytes, mut string) = (text.bytes().enumerate(), "");
    while let Some((start, byte)) = bytes.next() {
        match byte {
            b'\n' => line += 1,
            b'{' | b'[' => {
                cells.extend((keys == ["cells", ""]).then(Vec::new));
                keys.push("");
            }
            b'}' | b']' => drop(keys.pop()),
            b':' | b',' => keys.last_mut().into_iter().for_each(|key| *key = if byte == b':' { string } else { "" }),
            b'"' => {
                let mut escaped = false;
                let end = bytes.find(|&(_, byte)| {
                    let closes = byte == b'"' && !escaped;
                    escaped = byte == b'\\' && !escaped;
                    closes
                });
                string = &text[start + 1..end.map_or(text.len(), |end| end.0)];
                if let (["cells", "", "source", ..], Some(cell)) = (&keys[..], cells.last_mut()) {
                    cell.push(line);
                }
            }
            _ => {}
        }
    }
    cells
}

fn printed(outputs: &Json) -> Printed {
    let mut printed = Printed { exact: true, ..Printed::default() };
    for output in outputs.as_array().into_iter().flatten() {
        match output["output_type"].as_str() {
            Some("stream") if output["name"] == "stdout" => printed.text.extend(parts(&output["text"])),
            Some("execute_result") => {
                printed.text.extend(parts(&output["data"]["text/plain"]).into_iter().chain(["\n"]))
            }
            Some("error") => (printed.exception, printed.exact) = (Some(parts(&output["evalue"]).concat()), false),
            _ => {}
        }
    }
    Printed { text: without_warnings(&printed.text), ..printed }
}

impl Notebook {
    pub(super) fn parse(text: &str) -> serde_json::Result<Self> {
        let json: Json = serde_json::from_str(text)?;
        let mut lines = source_lines(text).into_iter();
        let mut cells = Vec::new();
        for cell in json["cells"].as_array().into_iter().flatten().filter(|cell| cell.is_object() || cell.is_array()) {
            let numbers = lines.next().unwrap_or_default();
            if cell["cell_type"] != "code" {
                continue;
            }
            let (mut code, mut pending) = (Code::default(), None::<(String, usize)>);
            for (n, part) in parts(&cell["source"]).into_iter().enumerate() {
                for piece in part.split_inclusive('\n') {
                    pending
                        .get_or_insert_with(|| (String::new(), numbers.get(n).copied().unwrap_or(1)))
                        .0
                        .push_str(piece);
                    if let Some((line, number)) = pending.take_if(|(line, _)| line.ends_with('\n')) {
                        code.push(without_prompt(line.trim_end_matches(['\r', '\n'])), number);
                    }
                }
            }
            pending.inspect(|(line, number)| code.push(without_prompt(line), *number));
            cells.push(Cell { code, count: cell["execution_count"].as_u64(), printed: printed(&cell["outputs"]) });
        }
        let kernel = &json["metadata"]["kernelspec"];
        let names =
            ["name", "language", "display_name"].map(|key| kernel[key].as_str().unwrap_or_default().to_lowercase());
        Ok(Self {
            cells,
            sage_kernel: names.iter().any(|name| name.contains("sage")) || names.iter().all(String::is_empty),
        })
    }

    /// All the code, for telling its dialect.
    pub(super) fn code(&self) -> String {
        self.cells.iter().map(|cell| cell.code.text.as_str()).collect()
    }
}

/// Sage's kernel strips the prompts from pasted code.
fn without_prompt(line: &str) -> &str {
    line.strip_prefix("sage: ").or(line.strip_prefix("....: ")).unwrap_or(line)
}

impl Interpreter {
    pub(super) fn notebook(&mut self, notebook: &Notebook, dialect: Dialect) {
        let mut order: Vec<_> = notebook.cells.iter().filter(|cell| !cell.code.text.trim().is_empty()).collect();
        let mut counts: Vec<_> = order.iter().filter_map(|cell| cell.count).collect();
        let in_order = counts.is_sorted();
        counts.sort_unstable();
        // A count that occurs twice comes from two sessions, and then the counts give no order.
        let one_session = counts.windows(2).all(|pair| pair[0] < pair[1]);
        if one_session && !in_order {
            order.sort_by_key(|cell| cell.count.unwrap_or(u64::MAX));
        }
        let mut previous: Option<u64> = None;
        let (mut not_run, mut missing_run) = (Vec::<Statement>::new(), None);
        for (n, cell) in order.iter().enumerate() {
            let line = cell.code.line_at(0);
            let follows =
                cell.count.zip(previous).is_none_or(|(count, previous)| count.checked_sub(1) == Some(previous));
            if (!follows && !one_session) || (cell.count.is_none() && !in_order) {
                self.memory
                    .forget_everything(&Unknown::because("it is not known which cells ran before this one").at(line));
            } else if !follows {
                missing_run = missing_run.or(previous.map(|previous| previous + 1));
                self.forget_earlier_runs(&order[n..], line);
            }
            if cell.count.is_some() {
                self.disown(&std::mem::take(&mut not_run), "the cell has no execution count, so it may not have run");
                previous = cell.count;
            }
            let first = self.entries.len();
            let statements = self.notebook_cell(cell, dialect);
            not_run.extend(statements.into_iter().filter(|_| cell.count.is_none()));
            for entry in &mut self.entries[first..] {
                entry.id = cell.count.map(|count| format!("In [{count}]"));
                if let (Some(count), Ok(_)) = (missing_run, &entry.question) {
                    entry.comparable = false;
                    entry.warnings.push(format!(
                        "the notebook does not hold what ran as In [{count}], which may have changed the curves; \
                         restart the kernel and run all cells"
                    ));
                }
            }
        }
    }

    /// A gap in the counts is a run that was overwritten, most likely by running one of the `later` cells again.
    fn forget_earlier_runs(&mut self, later: &[&Cell], line: usize) {
        let cause = Unknown::because("a cell that changes it may have run more than once").at(line);
        if self.spend(later.iter().map(|cell| 1 + cell.code.text.len() as u64 / 4).sum()).is_err() {
            return self.memory.forget_everything(&cause);
        }
        for cell in later.iter().filter(|cell| cell.count.is_some()) {
            let mut effects = Effects::of(&statements(&cell.code));
            effects.definitions.clear();
            // A name that is still unset is set before it is used, or is one of Sage's own.
            effects.assigned.retain(|name| self.memory.peek(self.scope, name).is_some());
            effects.sweeping = false;
            effects.mentioned.retain(|name| self.memory.peek(self.scope, name).is_some());
            self.forget(&effects, &cause);
        }
    }

    fn notebook_cell(&mut self, cell: &Cell, dialect: Dialect) -> Vec<Statement> {
        let magic = cell.code.text.trim_start().strip_prefix("%%").and_then(|rest| rest.split_whitespace().next());
        if let Some(magic) = magic.filter(|magic| !matches!(*magic, "time" | "sage")) {
            let cause = Unknown::unread(format_args!("a `%%{magic}` cell"));
            self.line = cell.code.line_at(0);
            self.skip(&Effects::of(&statements(&cell.code)), &cause);
            self.output.clear();
            return Vec::new();
        }
        self.cell(&cell.code, dialect, Echo::Last, Some(&cell.printed))
    }
}
