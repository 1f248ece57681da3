//! What `recorder.lib` and Singular's errors have left in the output.

use std::collections::{BTreeSet, HashMap};

use super::library::TO_BASIS;
use super::rewrite::Site;

const MARK: &str = "@imult|";
const ERROR: &str = "   ? ";

/// A test for the lines of output that belong to the record. They must be given in order.
pub(super) fn sieve() -> impl FnMut(&str) -> bool {
    let mut is_in_text = false;
    move |line| {
        let is_marked = line.starts_with(MARK) || line.starts_with(ERROR);
        if is_marked {
            is_in_text = line.trim_end().ends_with("|text");
        }
        is_marked || is_in_text
    }
}

/// A ring as the recorder describes it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Ring<'a>(&'a str);

impl Ring<'_> {
    /// The statements that declare it, or why it holds no plane curve.
    pub(super) fn declaration(self) -> Result<String, String> {
        let [ring, characteristic, minpoly, quotient, "4"] = self.0.split(';').collect::<Vec<_>>()[..] else {
            return Err("the ring is not commutative".into());
        };
        let mut text = format!("ring imult_ring = {ring};");
        // A Galois field, which is named by its order, has a minimal polynomial too. That cannot be set.
        if minpoly != "0" && ring.starts_with(&format!("({characteristic},")) {
            text += &format!(" minpoly = {minpoly};");
        }
        if quotient != "0" {
            // No quotient ring is a plane, whatever its ideal.
            text += " qring imult_quotient = std(ideal(var(1)));";
        }
        Ok(text)
    }
}

#[derive(Default)]
pub(super) struct Call<'a> {
    /// The position of its site.
    site: usize,
    pub(super) name: &'a str,
    pub(super) line: usize,
    pub(super) takes_basis: bool,
    pub(super) ring: Option<Ring<'a>>,
    /// The settings that cut standard bases short, each with a value that is not 0.
    pub(super) bounds: Vec<(&'static str, &'a str)>,
    pub(super) arguments: Vec<&'a str>,
    /// Whether the first argument is marked as a standard basis.
    pub(super) is_standard: bool,
    /// The new ring in which the product lies, if there is one.
    pub(super) extension: Option<Ring<'a>>,
    /// A result that later calls may take, and its entries.
    pub(super) product: Option<&'a str>,
    pub(super) entries: Vec<&'a str>,
    /// The result as Singular prints it, or the text that is run as code.
    pub(super) printed: String,
    pub(super) ending: Ending<'a>,
}

#[derive(Default)]
pub(super) enum Ending<'a> {
    /// The process was ended first.
    #[default]
    None,
    Error(&'a str),
    Standard,
    /// The name was that of a procedure from outside the standard libraries.
    Foreign,
    /// It was no procedure.
    NoCall,
}

/// An error outside the recorded calls. Singular goes on with the next statement outside all blocks.
pub(super) struct Complaint<'a> {
    pub(super) message: &'a str,
    pub(super) line: Option<usize>,
}

#[derive(Default)]
pub(super) struct Record<'a> {
    pub(super) calls: Vec<Call<'a>>,
    pub(super) complaints: Vec<Complaint<'a>>,
    /// The line and the name of each procedure that was used in a way that is not recorded.
    pub(super) named: BTreeSet<(usize, &'a str)>,
    /// The calls in progress in each process, the innermost last.
    open: HashMap<&'a str, Vec<Call<'a>>>,
    /// The process that made the last note.
    process: &'a str,
}

impl<'a> Record<'a> {
    /// `copy` is the name by which Singular's messages place an error in the script.
    pub(super) fn parse(text: &'a str, sites: &[Site<'a>], copy: &str) -> Self {
        let (mut record, mut lines) = (Self::default(), text.lines().peekable());
        while let Some(line) = lines.next() {
            if let Some(note) = line.strip_prefix(MARK) {
                record.note(note, sites);
            } else if let Some(first) = line.strip_prefix(ERROR) {
                let mut messages = vec![first];
                while let Some(next) = lines.peek().and_then(|line| line.strip_prefix(ERROR))
                    && continues(&messages, next)
                {
                    messages.push(next);
                    lines.next();
                }
                record.error(&messages, copy);
            } else if let Some(call) = record.innermost() {
                call.printed.extend([line, "\n"]);
            }
        }
        let mut unfinished: Vec<_> = record.open.drain().filter_map(|(_, mut calls)| calls.pop()).collect();
        unfinished.sort_by_key(|call| call.line);
        record.calls.extend(unfinished);
        record
    }

    fn innermost(&mut self) -> Option<&mut Call<'a>> {
        self.open.get_mut(self.process)?.last_mut()
    }

    /// Takes in one note. A line that only looks like one is passed over.
    fn note(&mut self, note: &'a str, sites: &[Site<'a>]) -> Option<()> {
        let mut fields = note.split('|');
        self.process = fields.next()?;
        let (key, value) = (fields.next()?, fields.next()?);
        let site = value.trim_start_matches('-').parse::<usize>().ok().filter(|n| (1..=sites.len()).contains(n));
        match key {
            "named" => self.named.extend(site.map(|n| (sites[n - 1].line, sites[n - 1].name))),
            "call" | "code" => self.open.entry(self.process).or_default().push(Call::new(site? - 1, sites, fields)?),
            "kernel" => {
                let mut call = Call::new(site? - 1, sites, fields)?;
                let result = call.arguments.pop()?;
                if self.innermost().is_some_and(|noted| noted.site == call.site) {
                    call = self.open.get_mut(self.process)?.pop()?;
                }
                if TO_BASIS.contains(&call.name) {
                    call.product = Some(result);
                } else {
                    call.printed = format!("{result}\n");
                }
                self.calls.push(Call { ending: Ending::Standard, ..call });
            }
            "product" => self.innermost()?.product = Some(value),
            "entry" => self.innermost()?.entries.push(value),
            "extension" => self.innermost()?.extension = Some(Ring(value)),
            "end" => {
                let ending = match value {
                    "standard" => Ending::Standard,
                    "foreign" => Ending::Foreign,
                    _ => Ending::NoCall,
                };
                let call = self.open.get_mut(self.process)?.pop()?;
                self.calls.push(Call { ending, ..call });
            }
            _ => {}
        }
        Some(())
    }

    /// An error ends every call in progress, and is the row of the innermost.
    fn error(&mut self, messages: &[&'a str], copy: &str) {
        let message = match messages[0].trim_end() {
            first if is_trace(first) => "syntax error",
            // The rest quotes the copy, and not the user's line.
            first if first.starts_with("ASSUME failed") => "ASSUME failed",
            first => first,
        };
        let number = |text: &&str| text.split_once(&format!("{copy} line "))?.1.split(':').next()?.parse().ok();
        match self.open.remove(self.process).and_then(|mut calls| calls.pop()) {
            Some(call) => self.calls.push(Call { ending: Ending::Error(message), ..call }),
            None => self.complaints.push(Complaint { message, line: messages.iter().find_map(number) }),
        }
    }
}

impl<'a> Call<'a> {
    fn new(position: usize, sites: &[Site<'a>], mut fields: impl Iterator<Item = &'a str>) -> Option<Self> {
        let site = &sites[position];
        let outermost = fields.next()?.parse().ok()?;
        let line = if site.is_in_procedure { outermost } else { site.line };
        let ring = fields.next().map(Ring);
        // Versions differ in which of these stands for no bound.
        let is_set = |bound: &(_, &str)| !matches!(bound.1, "0" | "2147483647");
        let bounds = ["degBound", "multBound", "noether"].into_iter().zip(&mut fields).filter(is_set).collect();
        let is_standard = fields.next() == Some("1");
        let (name, takes_basis, arguments) = (site.name, site.takes_basis, fields.collect());
        Some(Self { site: position, name, line, takes_basis, ring, bounds, is_standard, arguments, ..Self::default() })
    }
}

fn is_place(message: &str) -> bool {
    message.starts_with("error occurred in or before ")
}

fn is_trace(message: &str) -> bool {
    is_place(message) || message.starts_with("leaving ")
}

/// Whether `next` belongs to the error that these messages began: first comes what is wrong, then at most one place,
/// advice, and the procedures that were left.
fn continues(messages: &[&str], next: &str) -> bool {
    let is_advice =
        |text: &str| ["expected ", "wrong type", "last reserved"].iter().any(|start| text.starts_with(start));
    let is_placed = messages.iter().rfind(|message| !is_advice(message)).is_some_and(|last| is_trace(last));
    !is_placed || is_advice(next) || next.starts_with("leaving ")
}
