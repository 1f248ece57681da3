//! One member that shows the blowups of the generic one, for output that has equations.

use super::equation::Equation;
use super::family::{Family, Member};
use super::proof::{Proof, Structure, repeated_part};
use super::ring::Coefficient;
use super::values::Values;
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::MultiPoly;
use crate::curve::whole_plane;
use crate::error::{Error, Result};
use crate::options::Options;

impl Family {
    /// A member whose curves are resolved at the point as the generic ones are, and its values of the parameters.
    ///
    /// The resolution of the union of the curves determines that of each, and the points that they share.
    pub(crate) fn example(&self, options: &Options) -> Result<(Member, Vec<Elem>)> {
        let (deadline, k) = (options.start().deadline, &self.field.with_context(options.start()));
        if self.parameters.is_empty() {
            return Ok((self.member(&Values::new(Vec::new(), k.clone()))?, Vec::new()));
        }
        let product = self.curves.iter().try_fold(MultiPoly::one(), |product, f| product.mul(&f.0.expanded(k)?, k))?;
        if product.is_zero() {
            return Err(whole_plane());
        }
        let mut union = self.clone();
        union.curves = vec![(Equation::new(&product, k)?, self.curves.iter().map(|f| f.1).sum())];
        if repeated_part(&union.centred(k)?.curves[0], k)?.order() != Some(0) {
            let why = "a repeated or common component of the generic member passes through the point, so no member is \
                       known to have its blowups: put a number in the place of each parameter";
            return Err(Error::Unsupported(why.into()));
        }
        let (_, values) = Proof::new(&union, Structure::Germ, &options.until(deadline))?;
        Ok((self.member(&values)?, values.values))
    }
}
