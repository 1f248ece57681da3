//! The quantities that are read from the resolution of a germ.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::local::intersection_multiplicity;
use super::question::Question;
use super::value::Value;
use crate::error::{Error, Result};
use crate::germs::branches::{BranchInvariants, equisingularity};
use crate::germs::{self, Singularity};
use crate::options::Options;
use crate::places::divisors;

fn singularity<'a>(question: &'a Question, options: &Options) -> Result<Cow<'a, Singularity>> {
    question.found(|findings| &findings.germ, || germs::singularity(&question.curves[0], question.point()?, options))
}

pub(super) fn delta(question: &Question, options: &Options) -> Result<Value> {
    germs::singularity::delta(&question.curves[0], question.point()?, options).map(Value::from)
}

pub(super) fn name(question: &Question, options: &Options) -> Result<Value> {
    Ok(singularity(question, options)?.name().map_or(Value::Undefined, Value::Text))
}

fn repeated_component() -> Error {
    Error::Invalid("a repeated component passes through the point".into())
}

pub(super) fn equisingular_tjurina(question: &Question, options: &Options) -> Result<Value> {
    let found = singularity(question, options)?;
    found.branches().ok_or_else(repeated_component)?;
    let too_small = "the characteristic is too small for the formula of the equisingular Tjurina number";
    found.equisingular_tjurina().map(Value::from).ok_or_else(|| Error::Unsupported(too_small.into()))
}

pub(super) fn log_canonical_threshold(question: &Question, options: &Options) -> Result<Value> {
    let found = singularity(question, options)?;
    found.branches().ok_or_else(repeated_component)?;
    Ok(found.log_canonical_threshold().map_or(Value::Undefined, Value::fraction))
}

pub(super) fn branch_count(question: &Question, options: &Options) -> Result<Value> {
    singularity(question, options)?.branches().map(Value::from).ok_or_else(repeated_component)
}

pub(super) fn is_unibranch(question: &Question, options: &Options) -> Result<Value> {
    Ok((singularity(question, options)?.branches() == Some(1)).into())
}

pub(super) fn branch_intersection(question: &Question, options: &Options) -> Result<Value> {
    let deadline = options.start().deadline;
    for f in &question.curves {
        if germs::singularity(f, question.point()?, &options.until(deadline))?.branches() != Some(1) {
            return Err(Error::Unsupported("a curve is not one branch, so it is not known which is meant".into()));
        }
    }
    intersection_multiplicity(question, &options.until(deadline))
}

fn only_branch(question: &Question, options: &Options) -> Result<BranchInvariants> {
    let mut groups = equisingularity(&question.curves[0], question.point()?, options)?.groups;
    match groups.iter().map(|group| group.count).sum() {
        0 => Err(Error::Invalid("the point is not on the curve".into())),
        1_u64 => Ok(groups.swap_remove(0).invariants),
        count => Err(Error::Invalid(format!(
            "`{}` belongs to one branch, and the curve has {count} here: `imult branches` gives that of each",
            question.quantity.name
        ))),
    }
}

fn pairs(pairs: &[(u64, u64)]) -> Value {
    Value::List(pairs.iter().map(|&(m, n)| Value::from(&[m, n][..])).collect())
}

pub(super) fn semigroup(question: &Question, options: &Options) -> Result<Value> {
    Ok(only_branch(question, options)?.semigroup()[..].into())
}

pub(super) fn weierstrass_semigroup(question: &Question, options: &Options) -> Result<Value> {
    Ok(divisors::weierstrass_semigroup(&question.curves[0], question.point()?, options)?[..].into())
}

pub(super) fn semigroups(question: &Question, options: &Options) -> Result<Value> {
    let mut counts = BTreeMap::<_, u64>::new();
    for group in equisingularity(&question.curves[0], question.point()?, options)?.groups {
        *counts.entry(group.invariants.semigroup()).or_default() += group.count;
    }
    let entry = |(generators, count): (Vec<u64>, u64)| Value::List(vec![count.into(), generators[..].into()]);
    Ok(Value::List(counts.into_iter().map(entry).collect()))
}

pub(super) fn conductor(question: &Question, options: &Options) -> Result<Value> {
    Ok(only_branch(question, options)?.conductor().into())
}

pub(super) fn characteristic_exponents(question: &Question, options: &Options) -> Result<Value> {
    Ok(only_branch(question, options)?.characteristic_exponents()[..].into())
}

pub(super) fn puiseux_pairs(question: &Question, options: &Options) -> Result<Value> {
    Ok(pairs(&only_branch(question, options)?.puiseux_pairs()))
}

pub(super) fn multiplicity_sequence(question: &Question, options: &Options) -> Result<Value> {
    Ok(pairs(only_branch(question, options)?.multiplicity_sequence()))
}
