//! The ramification polygon of a field, alone or after the Newton polygons of F.

use std::borrow::Cow;

use super::{Panel, Picture, signed};
use crate::{Field, NewtonPolygon, Polynomial, Result, Side, Valuation};

const NOTE: &str = "The ramification polygon is that of G(π + πy)/π^e = Σ a_j y^j, with the \
                    heights e·v(a_j). Its slopes are minus the lower breaks.";

impl Field {
    /// A picture of the [ramification polygon](Field::ramification_polygon), with the breaks of
    /// each side. It is a whole SVG document, with no script and no link.
    ///
    /// # Errors
    /// As for [`Field::ramification_polygon`].
    ///
    /// ```
    /// let field = orthopadic::Field::new(&2u8.into(), &"x^4 + 1".parse()?)?;
    /// assert!(field.ramification_svg()?.contains("slope −3: upper break 2, count 1"));
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn ramification_svg(&self) -> Result<String> {
        let shape = [self.ramification_index(), self.residue_degree()];
        let summary = super::irreducible(self.prime(), shape);
        let picture = Picture::new("Ramification polygon", self.defining_polynomial(), summary);
        Ok(self.with_ramification(picture)?.to_svg())
    }

    /// The picture of [`Analysis::to_svg`](crate::Analysis::to_svg), with the ramification polygon
    /// after the others.
    ///
    /// # Errors
    /// As for [`Field::analysis`] and [`Field::ramification_polygon`].
    pub fn to_svg(&self) -> Result<String> {
        Ok(self.with_ramification(self.analysis()?.picture())?.to_svg())
    }

    fn with_ramification<'a>(&self, mut picture: Picture<'a>) -> Result<Picture<'a>> {
        let breaks = self.ramification_breaks()?;
        if breaks.is_empty() {
            picture
                .notes
                .push("The field is unramified, so its ramification polygon is a point.".into());
            return Ok(picture);
        }
        let vertex = |&(j, height): &(usize, i64)| (j, Valuation::new(height, 1));
        let side = |ends: &[(usize, i64)]| {
            let slope = Valuation::new(ends[0].1 - ends[1].1, ends[1].0 - ends[0].0);
            let (start, end) = (vertex(&ends[0]), vertex(&ends[1]));
            Side { start, end, slope, ramification: 1, residual_factors: Vec::new() }
        };
        let sides = self.ramification_polygon()?.windows(2).map(side).collect();
        let line = |own: &crate::Break| {
            format!("slope {}: upper break {}, count {}", signed(-&own.lower), own.upper, own.count)
        };
        let polygon =
            NewtonPolygon { level: 0, key: Polynomial::default(), points: Vec::new(), sides };
        picture.panels.push(Panel {
            title: "Ramification polygon".into(),
            polygon: Cow::Owned(polygon),
            legend: super::shortened(breaks.iter().rev().map(line).enumerate().collect()),
        });
        picture.notes.push(NOTE.into());
        Ok(picture)
    }
}
