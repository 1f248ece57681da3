//! Fields, their variables and their points, without text.

use std::sync::Arc;

use super::Polynomial;
use crate::arithmetic::circuit::Circuit;
use crate::arithmetic::field::{Field, Int};
use crate::curve::Point;
use crate::error::{Error, Result, excerpt};
use crate::limits::{Limit, MAX_FIELD_DEGREE};
use crate::syntax::{constant_names, extension, galois_field, is_plain_name, prime_field};

impl Field {
    /// GF(p), for a prime below 2⁶³.
    ///
    /// # Errors
    /// `p` must be such a prime.
    pub fn finite(p: u64) -> Result<Self> {
        prime_field(&Int::from(p))
    }

    /// GF(pⁿ), whose generator has this name and is a root of Conway's polynomial.
    ///
    /// # Errors
    /// As for [`finite`](Self::finite). Where Conway's polynomial cannot be had, use [`extension`](Self::extension).
    pub fn galois(p: u64, n: u32, name: &str) -> Result<Self> {
        Self::finite(p)?.variables([name])?;
        match n as usize {
            0 => Err(Error::Invalid("the degree of a field is at least 1".into())),
            degree if degree > MAX_FIELD_DEGREE => Err(Limit::FieldDegree.into()),
            _ => galois_field(p, n, name).map(|(field, _)| field),
        }
    }

    /// The extension by a root of a polynomial in one variable. The root takes the name of that variable.
    ///
    /// ```
    /// use imult::{Field, Multiplicity, Options, Point, intersection_multiplicity};
    ///
    /// let [a] = Field::rationals().variables(["a"])?;
    /// let field = Field::rationals().extension(&(a.pow(2) - 2))?;
    /// let ([x, y], root) = (field.variables(["x", "y"])?, &field.generators()[0]);
    /// let (circle, hyperbola) = ((x.pow(2) + y.pow(2) - 4).curve()?, (x * y - 2).curve()?);
    /// let answer = intersection_multiplicity(&circle, &hyperbola, &Point::new(&field, [root, root])?, &Options::default())?;
    /// assert_eq!(answer, Multiplicity::Finite(2));
    /// # Ok::<(), imult::Error>(())
    /// ```
    ///
    /// # Errors
    /// The polynomial must be irreducible over this field, and of degree at least 2.
    pub fn extension(&self, modulus: &Polynomial) -> Result<Self> {
        let (variables, f) = modulus.over(self)?;
        let dense = if variables.len() == 1 { f.expand(self)?.to_univariate(0)? } else { None };
        match dense.filter(|dense| dense.degree() > 1) {
            Some(dense) => {
                self.variables([&*variables[0]]).and(extension(self, &variables[0], &dense)).map(|(field, _)| field)
            }
            None => Err(Error::Invalid("a modulus is a polynomial in one variable, of degree at least 2".into())),
        }
    }

    /// The variables of a polynomial ring over this field: two for a plane, three for a projective one, or one for the
    /// modulus of an [`extension`](Self::extension). [`Polynomial`] has an example.
    ///
    /// # Errors
    /// They must be names that differ from each other and from the field's generators.
    pub fn variables<const N: usize>(&self, names: [&str; N]) -> Result<[Polynomial; N]> {
        for (n, name) in names.iter().enumerate() {
            let problem = match name {
                _ if n == 3 => "is a fourth, but a plane has two or three",
                _ if !is_plain_name(name) => "is not a name",
                _ if names[..n].contains(name) => "is listed twice",
                _ if constant_names(self).any(|taken| taken == *name) => "is a generator of the field",
                _ => continue,
            };
            return Err(Error::Invalid(format!("the variable `{}` {problem}", excerpt(name))));
        }
        let variables: Arc<[String]> = names.map(String::from).into();
        Ok(std::array::from_fn(|n| Polynomial::new(self, variables.clone(), Circuit::variable(n, self))))
    }
}

impl Point {
    /// The point with two coordinates, or the projective point with three. Each is an integer, a [`Number`](crate::Number),
    /// or a [`Polynomial`] that is made of those alone, such as `Polynomial::from(1) / 2`.
    ///
    /// # Errors
    /// The coordinates must be numbers of `field`, and three must not all be zero.
    pub fn new(field: &Field, coordinates: impl IntoIterator<Item = impl Into<Polynomial>>) -> Result<Self> {
        let number = |coordinate: Polynomial| {
            let value = coordinate.over(field)?.1.expand(field)?.as_constant();
            value.ok_or_else(|| Error::Invalid("a coordinate must be a number, with no variable in it".into()))
        };
        let coordinates = coordinates.into_iter().map(|c| number(c.into())).collect::<Result<Vec<_>>>()?;
        if !(2..=3).contains(&coordinates.len()) {
            return Err(Error::Invalid("a point has two coordinates, or three if it is projective".into()));
        }
        let point = Self { field: field.clone(), coordinates };
        point.in_chart().map(|_| point)
    }
}
