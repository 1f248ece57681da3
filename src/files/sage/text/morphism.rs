//! The map that `rational_parameterization` gives, as Sage prints it.

/// The most bytes of a printed map.
const MAX_LENGTH: usize = 1 << 20;

const START: &str = "Scheme morphism:";

/// A map from the line to a plane curve.
pub(crate) struct Morphism {
    pub(crate) is_projective: bool,
    /// The polynomial in a that defines the field, unless that is Q.
    pub(crate) modulus: Option<String>,
    /// That of the curve.
    pub(crate) equation: String,
    pub(crate) coordinates: Vec<String>,
}

/// The length of the map with which `text` starts. It ends with the bracket around the coordinates.
pub(crate) fn length(text: &str) -> Option<usize> {
    let bytes = &text.strip_prefix(START)?.as_bytes()[..(text.len() - START.len()).min(MAX_LENGTH)];
    // The first bracket after these words is around the parameters.
    let sending = memchr::memmem::find(bytes, b"sending")?;
    let mut depth = 0_i64;
    let mut ends = (sending..bytes.len()).filter(|&at| {
        depth += i64::from(bytes[at] == b'(') - i64::from(bytes[at] == b')');
        depth == 0 && bytes[at] == b')'
    });
    ends.nth(1).map(|end| START.len() + end + 1)
}

impl Morphism {
    /// Reads all of `text`, which a manual may have wrapped at any blank.
    pub(crate) fn read(text: &str) -> Option<Self> {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let (space, rest) =
            text.strip_prefix(START)?.strip_prefix(" From: ")?.split_once(" Space of dimension 1 over ")?;
        let (field, rest) = rest.split_once(&format!(" To: {space} Plane Curve over "))?;
        let (equation, rest) = rest.strip_prefix(field)?.strip_prefix(" defined by ")?.split_once(" Defn: ")?;
        let (parameters, separator) = match space {
            "Affine" => ("t", ", "),
            "Projective" => ("s : t", " : "),
            _ => return None,
        };
        let list = rest.strip_prefix(&format!("Defined on coordinates by sending ({parameters}) to ("))?;
        let modulus = match field {
            "Rational Field" => None,
            _ => Some(field.strip_prefix("Number Field in a with defining polynomial ")?.to_owned()),
        };
        let (is_projective, coordinates) = (space == "Projective", list.strip_suffix(')')?.split(separator));
        let coordinates: Vec<_> = coordinates.map(String::from).collect();
        // Anything else, such as the dots of a doctest, is no number.
        let is_plain = |text: &String| text.chars().all(|c| c.is_ascii_digit() || "ast+-*/^() ".contains(c));
        (coordinates.len() == 2 + usize::from(is_projective) && coordinates.iter().chain(&modulus).all(is_plain))
            .then(|| Self { is_projective, modulus, equation: equation.into(), coordinates })
    }
}
