//! `Adj_div`, which prints the genus of a curve over a prime field, and returns it in a list.

use super::session::Session;
use super::value::{Data, Fault, Outcome, Value};
use crate::files::singular::claims::Piece;
use crate::quantities::Question;

impl Session {
    /// Further arguments only choose how Singular finds the conductor.
    pub(super) fn about_adjunction(&mut self, f: &Data) -> Outcome<Question> {
        let ring = self.ring()?;
        if ring.field.characteristic() == 0 || ring.field.height() > 0 || !ring.parameters.is_empty() {
            return Err(Fault::Fails("`Adj_div` takes only a finite prime field".into()));
        }
        if !ring.is_graded {
            return Err(Fault::Beyond(
                "under this ordering, `Adj_div` may take a weighted degree for the curve's".into(),
            ));
        }
        let f = f.to_poly(&ring.field)?;
        self.asking(|asking| Ok(asking.smooth_genus(&f)?))
    }

    /// Predicts what the call for this entry prints, and returns its list. Of that, only the degree and the genus are known.
    pub(super) fn adjunction(&mut self, entry: usize, genus: Data, arguments: &[Value]) -> Value {
        // It reports its progress, and fails where the script has used the name `a`.
        self.guess();
        let reason = self.because("of the list from `Adj_div`, only the degree and the genus are known");
        if self.output.ledger.entries[entry].question.is_err() {
            return Data::Unknown(reason).into();
        }
        if self.may_be_muted {
            self.output.escape([entry]);
        } else {
            let label = Data::text([Piece::Text("The genus of the curve is".into())]).unwrap_or(Data::NOTHING);
            self.print(&[label.into(), genus.clone().into()], false);
        }
        self.apply(arguments, |session, arguments| {
            let degree = arguments[0].data.to_poly(&session.ring()?.field)?.degree();
            let mut entries = vec![Value::from(Data::Unknown(reason)); 5];
            entries[1] = Data::table(vec![Data::Int(degree.into()).into(), genus.into()], None)?.into();
            Data::list(entries)
        })
    }
}
