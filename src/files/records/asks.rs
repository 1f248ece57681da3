//! The questions of one record: the quantities that are asked for, and then one for each further claim.

use super::cells::{Cell, Record};
use super::claim::{Claim, description};
use super::names::{Key, Name};
use crate::error::Result;
use crate::files::invalid;
use crate::quantities::{Arity, COLENGTH, GENUS, INTERSECTION_MULTIPLICITY, Kind, MULTIPLICITY, Quantity, Scope};

/// The most rows that one record gives.
const MOST_ASKS: usize = 200;

/// One question of a record, with its claim.
pub(crate) struct Ask {
    /// What is asked for, or why that is not known.
    pub(crate) quantity: Result<&'static Quantity>,
    pub(crate) claim: Claim,
    pub(crate) warnings: Vec<String>,
    /// A claim that can be read only in the curves' plane, with the name of its cell.
    pub(super) claimed_list: Option<(Name, String)>,
    /// Whether nothing but the name of a column asks it.
    pub(super) is_implied: bool,
}

impl Ask {
    pub(super) fn new(quantity: Result<&'static Quantity>) -> Self {
        Self { quantity, claim: Claim::Absent, warnings: Vec::new(), claimed_list: None, is_implied: false }
    }

    pub(crate) fn known(&self) -> Option<&'static Quantity> {
        self.quantity.as_ref().ok().copied()
    }

    fn claiming(quantity: &'static Quantity, name: Name, cell: Cell) -> Self {
        let text = cell.flattened();
        let text = text.trim();
        let mut ask = Self { claim: Claim::read(text, quantity.kind).normalised(quantity), ..Self::new(Ok(quantity)) };
        match ask.claim {
            _ if matches!(quantity.kind, Kind::Points | Kind::Curves) => ask.claimed_list = Some((name, text.into())),
            Claim::Unreadable => ask.warnings.push(unreadable(&name, text, quantity.kind)),
            Claim::Incomparable(_) => ask.warnings.push(format!(
                "`{}` may be rounded, or another name for the same thing, so it is never called wrong",
                name.text
            )),
            _ => {}
        }
        ask
    }

    /// This question, with a claim that may be the answer to another one.
    fn in_doubt(mut self, reason: Option<String>) -> Self {
        if let (Claim::Comparable(_), Some(reason)) = (&self.claim, reason) {
            self.claim.doubt();
            self.warnings.push(reason);
        }
        self
    }
}

pub(super) fn unreadable(name: &Name, text: &str, kind: Kind) -> String {
    let shown: String = text.chars().take(40).collect();
    format!("`{}` must be {}, but is: {shown}", name.text, description(kind))
}

/// Gives a claim to the question that lacks one, or else adds a question. A second claim about one quantity gets a row
/// if it says something else, and claims are checked.
fn add(asks: &mut Vec<Ask>, new: Ask, checks_claims: bool) {
    let repeats = |ask: &Ask| !checks_claims || ask.claim.value().is_some_and(|value| new.claim.value() == Some(value));
    if let Some(ask) = asks.iter_mut().find(|ask| ask.known() == new.known() && ask.claim == Claim::Absent) {
        *ask = new;
    } else if !asks.iter().any(|ask| ask.known() == new.known() && repeats(ask)) {
        asks.push(new);
    }
}

/// What is known of a record's curves and point before its questions are chosen.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) is_pair: bool,
    pub(super) has_point: bool,
}

/// What a record says as a whole, by which the name of one column is understood.
struct Subject<'a> {
    /// The quantities that get a row whatever the columns are.
    asked: &'a [&'static Quantity],
    is_pair: bool,
    /// Whether it asks about the whole curve, and gives no point.
    is_whole: bool,
    /// Whether it asks for something without the help of a name that [may be a label](Name::may_be_label).
    has_question: bool,
    /// Whether it has a claim about two curves under a name that can mean nothing else.
    has_plain_claim: bool,
    calls_it_curve: bool,
}

impl Subject<'_> {
    /// The quantity that a column makes a claim about, if any.
    fn claimed(&self, name: &Name, cell: &Cell) -> Option<&'static Quantity> {
        let quantity = name.quantity()?;
        // Of two curves, the multiplicity or μ is how often they meet.
        let is_meeting =
            *quantity == INTERSECTION_MULTIPLICITY || self.is_pair && (*quantity == MULTIPLICITY || name.is_mu());
        match self.asked {
            asked if asked.contains(&quantity) => Some(quantity),
            [only] if is_meeting && **only == COLENGTH => Some(&COLENGTH),
            _ if is_meeting => Some(&INTERSECTION_MULTIPLICITY),
            _ if name.may_be_label() && self.has_question && (self.is_whole || !is_value(cell, quantity)) => None,
            _ => Some(quantity),
        }
    }

    fn ask(&self, quantity: &'static Quantity, name: Name, cell: Cell) -> Ask {
        let is_implied = !self.asked.contains(&quantity);
        let is_guess = match name.quantity() {
            Some(own) if *own == GENUS => name.text == "g" && is_implied && !self.calls_it_curve,
            Some(own) if own != quantity => name.is_mu() || *own == MULTIPLICITY && self.has_plain_claim,
            _ => false,
        };
        let guess = || format!("`{}` may not mean `{}`, so it is never called wrong", name.text, quantity.name);
        let guess = is_guess.then(guess);
        let mut ask = Ask { is_implied, ..Ask::claiming(quantity, name, cell) }.in_doubt(guess);
        if is_implied && self.is_pair && quantity.arity == Arity::One {
            ask.warnings.push(format!("`{}` is taken to be about the first curve", quantity.name));
        }
        ask
    }
}

impl Record {
    fn names_of_cells(&self) -> impl Iterator<Item = &Name> {
        self.cells.iter().map(|cell| &cell.0)
    }

    /// Whether anything but the cells of the curves says that there are to be two of them.
    pub(super) fn means_pair(&self, named: &[&Quantity]) -> bool {
        let is_about_pair = |name: &Name| match name.key {
            Key::Named(quantity) => quantity.arity != Arity::One || named.is_empty() && *quantity == MULTIPLICITY,
            key => named.is_empty() && matches!(key, Key::Expected | Key::Claimed | Key::Result),
        };
        named.iter().any(|quantity| quantity.arity != Arity::One) || self.names_of_cells().any(is_about_pair)
    }

    /// Makes `g`, which holds a bare number, a claim about the genus if the record is about one curve.
    pub(super) fn take_g_as_genus(&mut self, named: &[&Quantity]) {
        if !named.is_empty() || self.names_of_cells().any(|name| matches!(name.key, Key::Curve | Key::Named(_))) {
            let g = self.cells.iter_mut().find(|cell| cell.0.key == Key::G);
            g.into_iter().for_each(|cell| cell.0.key = Key::Named(&GENUS));
        }
    }

    /// The questions, of which there is at least one: those `named`, and then the claims in the order of their cells.
    /// Unless claims are checked, they give questions only where there would be none.
    pub(super) fn asks(&mut self, named: &[&'static Quantity], shape: Shape, checks_claims: bool) -> Vec<Ask> {
        let columns = || self.names_of_cells().filter_map(Name::quantity);
        let has_columns = columns().next().is_some();
        let is_default = named.is_empty() && (shape.is_pair || !has_columns);
        let asked = if is_default { &[&INTERSECTION_MULTIPLICITY][..] } else { named };
        let has = |key| self.get(key).is_some();
        let subject = has_columns.then(|| Subject {
            asked,
            is_pair: shape.is_pair,
            is_whole: !shape.has_point && asked.iter().copied().chain(columns()).any(|q| q.scope == Scope::Global),
            has_question: !asked.is_empty()
                || self.names_of_cells().any(|name| name.quantity().is_some() && !name.may_be_label()),
            has_plain_claim: [Key::Expected, Key::Claimed, Key::Named(&INTERSECTION_MULTIPLICITY)].into_iter().any(has),
            calls_it_curve: has(Key::Curve),
        });
        let mut asks: Vec<_> = asked.iter().map(|&quantity| Ask::new(Ok(quantity))).collect();
        let mut stray = None;
        for (name, cell) in [self.take_only(Key::Expected), self.take(Key::Claimed)].into_iter().flatten() {
            match asked {
                [quantity] => add(&mut asks, Ask::claiming(quantity, name, cell), checks_claims),
                _ => stray = Some(name).filter(|_| checks_claims),
            }
        }
        if let Some(subject) = subject {
            let is_wanted = |quantity: &&Quantity| checks_claims || asked.is_empty() || asked.contains(quantity);
            for (name, cell) in std::mem::take(&mut self.cells) {
                let Some(quantity) = subject.claimed(&name, &cell).filter(is_wanted) else {
                    self.cells.push((name, cell));
                    continue;
                };
                // Nobody has asked for this one first, so it takes the place of its column.
                asks.retain(|ask| !(is_default && ask.known() == Some(quantity) && ask.claim == Claim::Absent));
                add(&mut asks, subject.ask(quantity, name, cell), checks_claims);
                if asks.len() > MOST_ASKS {
                    return vec![Ask::new(Err(invalid(format!("the record has more than {MOST_ASKS} claims"))))];
                }
            }
        }
        if let [quantity] = asked
            && asks.iter().all(|ask| ask.known() != Some(quantity) || ask.claim == Claim::Absent)
            && let Some(ask) = self.doubtful_claim(quantity)
        {
            add(&mut asks, ask, checks_claims);
        }
        asks.extend(stray.map(|name| {
            Ask::new(Err(invalid(format!("`{}` does not say which quantity it claims: give it that name", name.text))))
        }));
        asks
    }

    /// A column such as `result` is compared if it holds a value of the right kind.
    fn doubtful_claim(&mut self, quantity: &'static Quantity) -> Option<Ask> {
        let claim = Claim::read(self.get(Key::Result)?.as_text()?.trim(), quantity.kind);
        let name = matches!(claim, Claim::Comparable(_)).then(|| self.take(Key::Result))??.0.text;
        let reason = format!("`{name}` is compared, but only a claim in `expected` is ever called wrong");
        Some(Ask { claim, ..Ask::new(Ok(quantity)) }.in_doubt(Some(reason)))
    }
}

/// Whether a cell looks like a value of `quantity`, as `7` or `X9` may and `hard` does not.
fn is_value(cell: &Cell, quantity: &Quantity) -> bool {
    let Some(text) = cell.as_text().map(str::trim) else { return matches!(cell, Cell::Truth(_)) };
    match Claim::read(text, quantity.kind) {
        Claim::Incomparable(_) => {
            text.starts_with(char::is_uppercase)
                && !text.contains(char::is_lowercase)
                && text.contains(char::is_numeric)
        }
        claim => claim != Claim::Unreadable,
    }
}
