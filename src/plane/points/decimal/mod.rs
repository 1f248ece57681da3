//! Decimal approximations to the points of an orbit, with proved error bounds.

mod ball;
mod float;
mod roots;

use std::fmt;

use num_bigint::BigInt;
use num_traits::Signed;

use self::ball::{Ball, shifted};
use self::roots::Roots;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, adjoin_root};
use crate::curve::Point;
use crate::error::Result;
use crate::limits::{Limit, MAX_APPROXIMATED_DEGREE, MAX_CONSTANT_BITS};

/// The significant digits that are printed.
const DIGITS: usize = 10;
/// The bits of each number that are proved, which leaves only near ties to be rounded either way.
const PROVED_BITS: f64 = 56.0;

/// One point of an [`Orbit`](crate::Orbit) in decimals. It prints as `(1.414213562, -0.5+2i)`, or `(1 : i : 0)` at infinity.
///
/// Each real or imaginary part is printed to ten significant digits, less any zeros at the end. A part is
/// left out when it is zero, or below 10⁻¹⁶ of the other and not known to differ from zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Approximation {
    coordinates: Vec<Complex>,
    is_real: bool,
    generators: Vec<(String, Complex)>,
}

impl Approximation {
    /// The real and imaginary parts of x and y, or of x, y and z for a point at infinity.
    pub fn coordinates(&self) -> Vec<(f64, f64)> {
        self.coordinates.iter().map(|Complex([re, im])| (re.to_f64(), im.to_f64())).collect()
    }

    /// Whether the point is real, and the field of the curves is too. This is proved.
    pub fn is_real(&self) -> bool {
        self.is_real
    }

    /// The values taken for the generators of the curves' field, such as `a = 1.414213562`; `None` over Q.
    /// They are the same for every orbit: the largest real root of each modulus, if it has one.
    pub fn embedding(&self) -> Option<String> {
        let values: Vec<_> = self.generators.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        (!values.is_empty()).then(|| values.join(", "))
    }
}

impl fmt::Display for Approximation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coordinates: Vec<_> = self.coordinates.iter().map(Complex::to_string).collect();
        out.pad(&format!("({})", coordinates.join(if coordinates.len() == 2 { ", " } else { " : " })))
    }
}

/// The `degree` conjugates of `exact`, whose field has one level above that of the curves unless the degree is 1.
pub(super) fn approximations(exact: &Point, degree: usize, context: &Context) -> Result<Vec<Approximation>> {
    let (field, is_at_infinity) = (&exact.field, exact.coordinates[2].is_zero());
    if field.levels().iter().map(|level| level.degree()).chain([degree]).any(|n| n > MAX_APPROXIMATED_DEGREE) {
        return Err(Limit::Approximation.into());
    }
    let height = field.levels().len() - usize::from(degree > 1);
    let mut base = Embedding::new(field, height, context)?;
    let mut roots = (degree > 1).then(|| base.roots_above()).transpose()?;
    let conjugates = roots.as_ref().filter(|_| base.is_real).map_or(vec![0], Roots::conjugates);
    let mut points: Vec<Option<Approximation>> = vec![None; degree];
    let mut bits = 2.0 * PROVED_BITS;
    while points.contains(&None) {
        if bits > MAX_CONSTANT_BITS as f64 {
            return Err(Limit::Constant.into());
        }
        if let Some(roots) = &mut roots {
            base.refine_above(roots, bits)?;
        }
        let precision = roots.as_ref().map_or(0, Roots::precision).max(bits as u64) + 64;
        let generators = base.generators(height, bits)?;
        let named = field.levels().iter().zip(&generators);
        let named: Vec<_> =
            named.filter_map(|(level, value)| Some((level.name.clone(), Complex::new(value)?))).collect();
        let [x, y, z] = [0, 1, 2]
            .map(|n| Ball::of_all(exact.coordinates[n].coefficients(height as u32 + 1), &generators, precision));
        for n in 0..points.len() {
            context.check()?;
            if points[n].is_some() || named.len() < height {
                continue;
            }
            let root = roots.as_ref().map_or(Ball::ZERO, |roots| roots.disc(n));
            let [x, y, z] = [&x, &y, &z].map(|coefficients| root.value_of(coefficients, precision));
            let values = if is_at_infinity { vec![x, y, z] } else { vec![x.div(&z, precision), y.div(&z, precision)] };
            let Some(coordinates) = values.iter().map(Complex::new).collect::<Option<Vec<_>>>() else { continue };
            let mirror = base.is_real.then(|| conjugates[n]);
            let point = Approximation { coordinates, is_real: mirror == Some(n), generators: named.clone() };
            if let Some(mirror) = mirror {
                let coordinates = point.coordinates.iter().map(Complex::conjugate).collect();
                points[mirror] = Some(Approximation { coordinates, ..point.clone() });
            }
            points[n] = Some(point);
        }
        bits *= 2.0;
    }
    Ok(sorted(points.into_iter().flatten().collect()))
}

/// Each root of the first polynomial with each root of the second. Both are irreducible over Q.
pub(super) fn of_grid(sides: &[Poly; 2], context: &Context) -> Result<Vec<Approximation>> {
    if sides[0].degree() * sides[1].degree() > MAX_APPROXIMATED_DEGREE {
        return Err(Limit::Approximation.into());
    }
    let roots = |p: &Poly| {
        let (field, root) = adjoin_root(p, &Field::rationals());
        approximations(&Point { field, coordinates: vec![root, Elem::ZERO, Elem::ONE] }, p.degree(), context)
    };
    let (across, up) = (roots(&sides[0])?, roots(&sides[1])?);
    let point = |x: &Approximation, y: &Approximation| Approximation {
        coordinates: vec![x.coordinates[0].clone(), y.coordinates[0].clone()],
        is_real: x.is_real && y.is_real,
        generators: Vec::new(),
    };
    Ok(sorted(across.iter().flat_map(|x| up.iter().map(|y| point(x, y))).collect()))
}

fn sorted(mut points: Vec<Approximation>) -> Vec<Approximation> {
    points.sort_by_cached_key(|point| {
        // Rounded to single precision, equal parts compare as equal.
        let ordered = |part: f64| ((part as f32).abs().to_bits() as i64) * if part < 0.0 { -1 } else { 1 };
        let parts: Vec<_> = point.coordinates().into_iter().map(|(re, im)| (ordered(re), ordered(im))).collect();
        (!point.is_real, parts)
    });
    points
}

/// The argument of an element other than zero of a number field, to within 2⁻⁵⁰, and whether the levels
/// that it lies in are proved real. The generators have the values that approximations give them.
pub(crate) fn argument(c: &Elem, k: &Field) -> Result<(f64, bool)> {
    let height = c.level() as usize;
    let mut embedding = Embedding::new(k, height, k.context())?;
    let mut bits = 2.0 * PROVED_BITS;
    while bits <= MAX_CONSTANT_BITS as f64 {
        let value = Ball::of(c, &embedding.generators(height, bits)?, bits as u64 + 64);
        if value.is_accurate(PROVED_BITS) {
            let centre = value.centre();
            return Ok((centre.im.atan2(centre.re), embedding.is_real));
        }
        bits *= 2.0;
    }
    Err(Limit::Constant.into())
}

/// The lowest levels of a tower as a subfield of the complex numbers.
struct Embedding<'a> {
    field: &'a Field,
    /// For each level, the roots of its modulus, the one that is chosen, and its accuracy in bits.
    levels: Vec<(Roots, usize, f64)>,
    is_real: bool,
    context: &'a Context,
}

impl<'a> Embedding<'a> {
    fn new(field: &'a Field, height: usize, context: &'a Context) -> Result<Self> {
        let mut embedding = Self { field, levels: Vec::new(), is_real: true, context };
        for _ in 0..height {
            let roots = embedding.roots_above()?;
            let conjugates = if embedding.is_real { roots.conjugates() } else { Vec::new() };
            let rank = |n: usize| {
                let z = roots.disc(n).centre();
                (conjugates.get(n) == Some(&n), (z.re + z.im / 1024.0) * (z.exponent as f64).exp2())
            };
            let chosen = (0..roots.len()).reduce(|a, b| if rank(b) > rank(a) { b } else { a }).unwrap_or(0);
            embedding.is_real = rank(chosen).0;
            embedding.levels.push((roots, chosen, 0.0));
        }
        Ok(embedding)
    }

    /// The values of the lowest `height` generators, accurate to `bits`.
    fn generators(&mut self, height: usize, bits: f64) -> Result<Vec<Ball>> {
        let Some(top) = height.checked_sub(1) else { return Ok(Vec::new()) };
        let mut upper = self.levels.split_off(top);
        let (roots, chosen, accuracy) = &mut upper[0];
        if *accuracy < bits {
            self.refine_above(roots, bits)?;
            *accuracy = bits;
        }
        let mut values = self.generators(top, bits)?;
        values.push(roots.disc(*chosen));
        self.levels.append(&mut upper);
        Ok(values)
    }

    /// The modulus of the next level.
    fn modulus_above(&mut self, precision: u64) -> Result<Vec<Ball>> {
        let height = self.levels.len();
        let generators = self.generators(height, precision as f64)?;
        Ok(Ball::of_all(&self.field.levels()[height].modulus, &generators, precision))
    }

    fn roots_above(&mut self) -> Result<Roots> {
        let mut roots = Roots::new(&self.modulus_above(128)?);
        self.refine_above(&mut roots, PROVED_BITS)?;
        Ok(roots)
    }

    fn refine_above(&mut self, roots: &mut Roots, bits: f64) -> Result<()> {
        let context = self.context;
        roots.refine(bits, &mut |precision| self.modulus_above(precision), context)
    }
}

/// A real and an imaginary part.
#[derive(Clone, Debug, PartialEq)]
struct Complex([Decimal; 2]);

impl Complex {
    /// The digits of a disc, if it is small enough to fix them.
    fn new(value: &Ball) -> Option<Self> {
        let [re, im] = value.parts().map(|part| {
            if part.is_accurate(PROVED_BITS) {
                Some(Decimal::new(&part))
            } else {
                (value.is_accurate(PROVED_BITS + 2.0) && !part.is_accurate(0.5)).then_some(Decimal::ZERO)
            }
        });
        Some(Self([re?, im?]))
    }

    fn conjugate(&self) -> Self {
        let [re, im] = self.0;
        Self([re, Decimal { digits: -im.digits, ..im }])
    }
}

impl fmt::Display for Complex {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [re, im] = self.0;
        let text = im.to_string();
        let factor = if text.trim_start_matches('-') == "1" { text.trim_end_matches('1') } else { &text };
        match (re.digits, im.digits) {
            (_, 0) => write!(out, "{re}"),
            (0, _) => write!(out, "{factor}i"),
            (_, sign) => write!(out, "{re}{}{factor}i", if sign > 0 { "+" } else { "" }),
        }
    }
}

/// The number digits·10^exponent, with at least 18 digits unless it is zero.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Decimal {
    digits: i128,
    exponent: i64,
}

impl Decimal {
    const ZERO: Self = Self { digits: 0, exponent: 0 };

    /// The centre of a real disc.
    fn new(value: &Ball) -> Self {
        if value.re.bits() == 0 {
            return Self::ZERO;
        }
        let exponent = (value.size() * std::f64::consts::LOG10_2).floor() as i64 - 20;
        let power = |n: i64| BigInt::from(10).pow(n.max(0) as u32);
        let size = shifted(&(value.re.abs() * power(-exponent)), value.exponent) / power(exponent);
        let size = i128::try_from(size).unwrap_or(0);
        Self { digits: if value.re.is_negative() { -size } else { size }, exponent }
    }

    fn to_f64(self) -> f64 {
        format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.digits.unsigned_abs();
        let Some(dropped) = size.checked_ilog10().map(|n| n + 1 - DIGITS as u32) else { return out.write_str("0") };
        let unit = 10_u128.pow(dropped);
        let rounded = ((size + unit / 2) / unit).to_string();
        // The number is 0.digits times 10 to this power.
        let point = rounded.len() as i64 + i64::from(dropped) + self.exponent;
        let digits = rounded.trim_end_matches('0');
        let with_point = |whole: usize| match digits.split_at_checked(whole) {
            Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
            _ => format!("{digits:0<whole$}"),
        };
        let sign = if self.digits < 0 { "-" } else { "" };
        match point {
            -4..=0 => write!(out, "{sign}0.{}{digits}", "0".repeat(-point as usize)),
            1..=10 => write!(out, "{sign}{}", with_point(point as usize)),
            _ => write!(out, "{sign}{}e{}", with_point(1), point - 1),
        }
    }
}
