//! The command line: the only part of the crate that prints or exits.
//!
//! A subcommand is a file with a struct of arguments and a `run` method. One that works on curves given as
//! arguments flattens [`options::Common`] into its struct, and does its work inside [`options::Common::run`].

mod adjoints;
mod answer;
mod batch;
mod branches;
mod colength;
mod dual;
mod explain;
mod failure;
mod flexes;
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
mod generate;
mod genus;
mod log;
mod options;
mod parametrize;
mod plot;
mod points;
mod progress;
mod quantity;
mod riemann_roch;
mod session;
mod single;
mod singularity;
mod stray;

use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::LazyLock;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::Error;

const EXAMPLES: &str = "\
Examples:
  imult 'y^2 - x^3' 'y^2 - x^3 - x^2'             4, at the origin
  imult 'x^2 + y^2 = 1' 'y = 1' --at 0,1          2, at another point
  imult 'y - x^2' 'y - x^3' --at 0:1:0            3, at infinity
  imult 'x^2 + y' 'x^2 - 6*y' --field 'GF(7)'     infinity: one curve twice
  imult milnor 'y^2 - x^5'                        4: a quantity's name is a command
  imult check session.log                         which answers in a transcript are right
  imult batch pairs.csv --output results.csv      every pair in a table

Exit status: 0 all well, 1 a wrong claim, 2 bad input or a claim left unchecked, 3 a limit reached.";

/// Exact intersection multiplicities of plane curves, by recursive blowup.
#[derive(Parser)]
#[command(name = "imult", version = VERSION.as_str(), after_help = EXAMPLES, max_term_width = 110)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    single: single::Single,
}

#[derive(Subcommand)]
enum Command {
    /// Every intersection of two curves in the projective plane
    #[command(after_help = points::EXAMPLES)]
    Points(points::Points),
    /// The invariants of one curve at a point, or at every singular point
    #[command(after_help = singularity::EXAMPLES)]
    Singularity(singularity::Singularity),
    /// Each branch of a curve at a point: its parametrisation and invariants, and how the branches meet
    #[command(after_help = branches::EXAMPLES)]
    Branches(branches::Branches),
    /// The geometric genus of a curve
    #[command(after_help = genus::EXAMPLES)]
    Genus(genus::Genus),
    /// The length of the local ring, or of the polynomial ring, modulo any number of polynomials
    #[command(after_help = colength::EXAMPLES)]
    Colength(colength::Colength),
    /// Show the blowups behind a multiplicity, as text or as a picture
    #[command(after_help = explain::EXAMPLES)]
    Explain(explain::Explain),
    /// Each flex of a curve, with its order of contact
    #[command(after_help = flexes::EXAMPLES)]
    Flexes(flexes::Flexes),
    /// The dual curve
    #[command(after_help = dual::EXAMPLES)]
    Dual(dual::Dual),
    /// Rational functions that parametrise a curve of genus 0
    #[command(after_help = parametrize::EXAMPLES)]
    Parametrize(parametrize::Parametrize),
    /// A basis of the adjoint curves, which give the holomorphic differentials
    #[command(after_help = adjoints::EXAMPLES)]
    Adjoints(adjoints::Adjoints),
    /// A basis of the functions whose poles a divisor bounds
    #[command(after_help = riemann_roch::EXAMPLES)]
    RiemannRoch(riemann_roch::RiemannRoch),
    /// Print one quantity, with its name in the place of QUANTITY
    #[command(name = quantity::PLACEHOLDER, visible_aliases = quantity_commands(), after_help = quantity::EXAMPLES)]
    #[command(long_about = format!("Print one quantity. QUANTITY is one of {}.", quantity_commands().join(", ")))]
    Quantity(quantity::Value),
    /// Answer every query in Singular, Sage, JSON, CSV or text files
    #[command(after_help = batch::BATCH_EXAMPLES)]
    Batch(batch::Batch),
    /// Answer every query in the files, and compare with the answers that they claim
    #[command(after_help = batch::CHECK_EXAMPLES)]
    Check(batch::Check),
    /// Write out the Singular library, the manual page or shell completions
    #[command(after_help = generate::EXAMPLES)]
    Generate(generate::Generate),
}

/// The names of the quantities, but for those that are commands of their own.
fn quantity_commands() -> Vec<&'static str> {
    quantity::all().map(|quantity| quantity.name).filter(|name| !Command::has_subcommand(name)).collect()
}

static VERSION: LazyLock<String> = LazyLock::new(|| {
    #[cfg(feature = "flint")]
    let backends = format!("flint ({}), builtin", crate::arithmetic::flint::description());
    #[cfg(not(feature = "flint"))]
    let backends = "builtin (FLINT is not compiled in)";
    format!("{}\nbackends: {backends}", env!("CARGO_PKG_VERSION"))
});

/// Runs the `imult` command on the arguments of this process.
pub fn run_command() -> ExitCode {
    let mut words: Vec<_> = std::env::args_os().collect();
    let place = place_of_command(&words);
    let first = words.get(place).and_then(|word| word.to_str()).unwrap_or_default();
    let quantity = quantity::spelled(first);
    if quantity.is_some() || Command::has_subcommand(first) {
        words[place] = quantity.map_or(first, |quantity| quantity.name).into();
        // After an option, clap would take it for a curve.
        words[1..=place].rotate_right(1);
    } else if first != "help" {
        let others = (1..words.len()).filter(|&n| n != place).filter_map(|n| words[n].to_str());
        let others: Vec<_> = others.map(option_value).collect();
        if let Some(error) =
            stray::refusal(first, &others, || Command::augment_subcommands(clap::Command::new("imult")))
        {
            return ExitCode::from(failure::fail(error).code());
        }
    }
    let cli = Cli::parse_from(minus_signs_hidden(words));
    crate::checking::keep_panics_quiet();
    let status = match cli.command {
        None => cli.single.run(),
        Some(Command::Points(points)) => points.run(),
        Some(Command::Singularity(singularity)) => singularity.run(),
        Some(Command::Branches(branches)) => branches.run(),
        Some(Command::Genus(genus)) => genus.run(),
        Some(Command::Colength(colength)) => colength.run(),
        Some(Command::Explain(explain)) => explain.run(),
        Some(Command::Flexes(flexes)) => flexes.run(),
        Some(Command::Dual(dual)) => dual.run(),
        Some(Command::Parametrize(parametrize)) => parametrize.run(),
        Some(Command::Adjoints(adjoints)) => adjoints.run(),
        Some(Command::RiemannRoch(riemann_roch)) => riemann_roch.run(),
        Some(Command::Quantity(value)) => match quantity {
            Some(quantity) => value.run(quantity),
            None => failure::fail(Error::Invalid("put the name of a quantity, such as milnor, for QUANTITY".into())),
        },
        Some(Command::Batch(batch)) => batch.run(),
        Some(Command::Check(check)) => check.run(),
        Some(Command::Generate(generate)) => generate.run(Cli::command()),
    };
    ExitCode::from(status.code())
}

/// The position of the first argument after any options: a subcommand, or a curve.
fn place_of_command(words: &[OsString]) -> usize {
    let option = |word: &OsString| word.to_str()?.strip_prefix("--").filter(|name| !name.is_empty()).map(str::to_owned);
    if words.get(1).and_then(option).is_none() {
        return 1;
    }
    let command = Cli::command();
    let takes_value = |name: &str| {
        let mut arguments = command.get_subcommands().chain([&command]).flat_map(clap::Command::get_arguments);
        arguments.any(|argument| argument.get_long() == Some(name) && argument.get_action().takes_values())
    };
    let mut n = 1;
    while let Some(name) = words.get(n).and_then(option) {
        n += 1 + usize::from(takes_value(&name));
    }
    n.min(words.len())
}

/// The argument without the name of an option.
fn option_value(word: &str) -> &str {
    word.strip_prefix("--").map_or(word, |option| option.split_once('=').map_or("", |parts| parts.1))
}

/// Puts a space before each curve in a list that begins with `-`. A list that took such words would take options too.
fn minus_signs_hidden(mut words: Vec<OsString>) -> Vec<OsString> {
    if words
        .get(1)
        .and_then(|word| word.to_str())
        .is_some_and(|word| word == "colength" || quantity_commands().contains(&word))
    {
        let is_curve = |word: &str| word.starts_with('-') && !word.starts_with("--") && word != "-h";
        for word in &mut words {
            if let Some(curve) = word.to_str().filter(|word| is_curve(word)) {
                *word = format!(" {curve}").into();
            }
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arguments_are_consistent() {
        Cli::command().debug_assert();
    }
}
