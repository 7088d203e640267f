//! The elements of an SVG picture, and the room that its texts take.

use crate::text::documents::notation::printable;

pub(super) type Place = (f64, f64);

/// A rectangle, with y growing downwards.
#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    pub(super) left: f64,
    pub(super) top: f64,
    pub(super) right: f64,
    pub(super) bottom: f64,
}

impl Area {
    pub(super) fn meets(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }
}

/// The width of a text in font sizes. It is that in DejaVu Sans, the widest of the usual fonts.
pub(super) fn ems(text: &str, is_bold: bool) -> f64 {
    let width = |c| match c {
        ' ' | ',' | '.' | ':' | '/' | '(' | ')' | '-' | 'i' | 'j' | 'l' | 't' | 'f' => 0.39,
        '+' | '=' | '−' | '^' | '∞' => 0.84,
        '…' | 'm' => 1.0,
        _ => 0.64,
    };
    text.chars().map(width).sum::<f64>() * if is_bold { 1.1 } else { 1.0 }
}

pub(super) fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The elements drawn so far.
#[derive(Default)]
pub(super) struct Svg(pub(super) String);

impl Svg {
    /// The whole picture, on a white ground.
    pub(super) fn document(&self, title: &str, (width, height): Place) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"12\" \
             role=\"img\">\n<title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n{}</svg>\n",
            escaped(title),
            self.0
        )
    }

    pub(super) fn text(&mut self, (x, y): Place, style: &str, text: &str) {
        self.0 += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{}</text>\n", escaped(text));
    }

    /// A text in this font size, or in a smaller one if it would be wider than `room`.
    pub(super) fn text_within(
        &mut self,
        at: Place,
        (size, room): (f64, f64),
        style: &str,
        text: &str,
    ) {
        let size = size.min(room / ems(text, style.contains("bold")));
        self.text(at, &format!("font-size=\"{size:.1}\" {style}"), text);
    }

    pub(super) fn blank(&mut self, Area { left, top, right, bottom }: Area) {
        self.0 += &format!(
            "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{:.1}\" height=\"{:.1}\" fill=\"white\"/>\n",
            right - left,
            bottom - top
        );
    }

    pub(super) fn line(&mut self, from: Place, to: Place, colour: &str, width: f64) {
        self.0 += &format!(
            "<path d=\"M{:.1} {:.1}L{:.1} {:.1}\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n",
            from.0, from.1, to.0, to.1
        );
    }

    pub(super) fn dot(&mut self, (x, y): Place, radius: f64, colour: &str) {
        self.0 +=
            &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{colour}\"/>\n");
    }
}
