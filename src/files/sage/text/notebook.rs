//! Jupyter notebooks, whose cells ran in the order of their execution counts.

use serde_json::Value as Json;

use super::lines::{Code, has_generator_syntax};
use super::output::{Printed, without_warnings};

pub(crate) struct Notebook {
    /// The cells with code, in the order in which they ran as far as the counts tell.
    pub(crate) cells: Vec<Cell>,
    /// Whether the counts rise down the page.
    pub(crate) in_order: bool,
    /// False if a count occurs twice. Then it comes from two sessions, and the counts give no order.
    pub(crate) one_session: bool,
    /// Whether nothing shows that the kernel preparses.
    pub(crate) may_be_python: bool,
}

pub(crate) struct Cell {
    pub(crate) code: Code,
    /// `None` for a cell that was not run.
    pub(crate) count: Option<u64>,
    pub(crate) printed: Printed,
}

impl Cell {
    pub(crate) fn id(&self) -> Option<String> {
        self.count.map(|count| format!("In [{count}]"))
    }

    /// The `%%` command that hands the cell to something other than Sage.
    pub(crate) fn foreign_magic(&self) -> Option<&str> {
        let magic = self.code.text.trim_start().strip_prefix("%%")?.split_whitespace().next();
        magic.filter(|magic| !matches!(*magic, "time" | "sage"))
    }
}

pub(crate) fn is_notebook(text: &str) -> bool {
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
            // What `show` draws is not read, but it may be an answer.
            Some("display_data") => printed.text.push_str("<display>\n"),
            Some("error") => (printed.exception, printed.exact) = (Some(parts(&output["evalue"]).concat()), false),
            _ => {}
        }
    }
    Printed { text: without_warnings(&printed.text), ..printed }
}

impl Notebook {
    pub(crate) fn parse(text: &str) -> serde_json::Result<Self> {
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
        let is_sage = names.iter().any(|name| name.contains("sage")) || names.iter().all(String::is_empty);
        let needs_sage =
            |cell: &Cell| has_generator_syntax(&cell.code.text) || cell.code.text.contains("load_ext sage");
        cells.retain(|cell| !cell.code.text.trim().is_empty());
        let mut counts: Vec<_> = cells.iter().filter_map(|cell| cell.count).collect();
        let in_order = counts.is_sorted();
        counts.sort_unstable();
        let one_session = counts.windows(2).all(|pair| pair[0] < pair[1]);
        if one_session && !in_order {
            cells.sort_by_key(|cell| cell.count.unwrap_or(u64::MAX));
        }
        Ok(Self { may_be_python: !is_sage && !cells.iter().any(needs_sage), cells, in_order, one_session })
    }
}

/// Sage's kernel strips the prompts from pasted code.
fn without_prompt(line: &str) -> &str {
    line.strip_prefix("sage: ").or(line.strip_prefix("....: ")).unwrap_or(line)
}
