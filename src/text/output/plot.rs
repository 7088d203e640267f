//! The Newton polygons of an analysis, as an SVG picture.

use std::collections::BTreeSet;

use super::formula::Formula;
use super::notation::{Notation, printable};
use crate::{Analysis, NewtonPolygon, Side, Valuation};

const MOST_PANELS: usize = 36;
/// Lines of a panel's legend.
const MOST_LINES: usize = 6;
const MARGIN: f64 = 20.0;
const LINE: f64 = 18.0;
const PANEL_WIDTH: f64 = 390.0;
/// The axes within their panel.
const LEFT: f64 = 56.0;
const TOP: f64 = 44.0;
const WIDTH: f64 = 290.0;
const HEIGHT: f64 = 160.0;
/// One for each side. They stay distinct under the common kinds of colour blindness.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#008060", "#b0508a", "#a87400", "#555555"];

impl Analysis {
    /// A picture of [`Analysis::polygons`], with each side's slope and the e and f it contributes.
    ///
    /// It is a whole SVG document, with no script and no link, and shows the first 36 polygons.
    ///
    /// ```
    /// let analysis = orthopadic::analyze(&3u8.into(), &"x^4 - 3*x^2 + 18".parse()?)?;
    /// assert!(analysis.to_svg().contains("slope −1/2: e = 2, f = 2"));
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn to_svg(&self) -> String {
        let shown = &self.polygons()[..self.polygons().len().min(MOST_PANELS)];
        let columns = if shown.len() > 4 { 3 } else { 2 };
        let mut svg = Svg::default();
        let formula = Formula::from(self.polynomial()).brief(40 * columns);
        let title = format!("F = {formula}");
        svg.text((MARGIN, 30.0), r#"font-size="15" font-weight="bold""#, &title);
        svg.text((MARGIN, 52.0), r#"font-size="14""#, &summary(self));
        let mut y = 66.0;
        for row in shown.chunks(columns) {
            for (column, polygon) in row.iter().enumerate() {
                svg.panel((MARGIN + column as f64 * PANEL_WIDTH, y), polygon);
            }
            let lines = row.iter().map(|polygon| polygon.sides.len()).max().unwrap_or(0);
            y += TOP + HEIGHT + 44.0 + LINE * lines.min(MOST_LINES) as f64;
        }
        let left_out = self.polygons().len() - shown.len();
        let left_out = (left_out > 0).then(|| format!("{left_out} more polygons are not shown."));
        let notes: &[&str] = match shown {
            [] => &["No polygon was needed."],
            _ => &[
                "With F made monic and written Σ a_j φ^j, the points are (j, v(a_j)), and a side's \
                 slope is −v(φ) at its roots.",
                "Each level multiplies e and f by those shown. “×m” marks a factor of the residual \
                 polynomial that goes on to a later polygon.",
            ],
        };
        for note in left_out.as_deref().into_iter().chain(notes.iter().copied()) {
            y += LINE;
            svg.text((MARGIN, y), r##"font-size="11" fill="#555555""##, note);
        }
        let (width, height) = (2.0 * MARGIN + columns as f64 * PANEL_WIDTH, y + MARGIN);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"12\" \
             role=\"img\">\n<title>Newton polygons of {}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n{}</svg>\n",
            escaped(&title),
            svg.0
        )
    }
}

fn summary(analysis: &Analysis) -> String {
    let p = Notation::Plain.shorten_numbers(&analysis.prime().to_string());
    let factors = analysis.factors();
    if analysis.is_irreducible() {
        let (e, f) = (factors[0].ramification_index(), factors[0].residue_degree());
        return format!("Irreducible over Q_{p}, with e = {e} and f = {f}.");
    }
    let shapes = factors.iter().map(|factor| {
        let (e, f) = (factor.ramification_index(), factor.residue_degree());
        format!("({e}, {f}){}", times(factor.multiplicity()))
    });
    format!("Over Q_{p}, its factors have (e, f) = {}.", first_few(shapes, 6))
}

fn times(multiplicity: usize) -> String {
    if multiplicity > 1 { format!(" ×{multiplicity}") } else { String::new() }
}

fn first_few(items: impl ExactSizeIterator<Item = String>, count: usize) -> String {
    let rest = (items.len() > count).then(|| format!("… ({} in all)", items.len()));
    items.take(count).chain(rest).collect::<Vec<_>>().join(", ")
}

fn signed(text: impl ToString) -> String {
    text.to_string().replace('-', "−")
}

fn slope(side: &Side) -> String {
    match side.slope.fraction() {
        None => "−∞".into(),
        Some((above, below)) => signed(Valuation::new(-above, below as usize)),
    }
}

fn legend(side: &Side) -> String {
    let factors = side.residual_factors.iter().map(|&(f, m)| format!("{f}{}", times(m)));
    format!("slope {}: e = {}, f = {}", slope(side), side.ramification, first_few(factors, 3))
}

fn real(v: Valuation) -> Option<f64> {
    v.fraction().map(|(above, below)| above as f64 / below as f64)
}

fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

type Place = (f64, f64);

/// The elements drawn so far.
#[derive(Default)]
struct Svg(String);

impl Svg {
    fn text(&mut self, (x, y): Place, style: &str, text: &str) {
        self.0 += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{}</text>\n", escaped(text));
    }

    fn line(&mut self, from: Place, to: Place, colour: &str, width: f64) {
        self.0 += &format!(
            "<path d=\"M{:.1} {:.1}L{:.1} {:.1}\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n",
            from.0, from.1, to.0, to.1
        );
    }

    fn dot(&mut self, (x, y): Place, radius: f64, colour: &str) {
        self.0 +=
            &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{colour}\"/>\n");
    }

    fn panel(&mut self, (x, y): Place, polygon: &NewtonPolygon) {
        let key = Formula::from(&polygon.key).brief(34);
        let title = format!("Level {}: φ = {key}", polygon.level + 1);
        self.text((x, y + 20.0), r#"font-weight="bold""#, &title);
        let axes = Axes::around(polygon, (x + LEFT, y + TOP));
        self.axes(&axes, polygon);

        // Points that share a pixel are drawn once, which bounds the size of the file.
        let inside = polygon.points.iter().filter(|point| axes.contains(**point));
        let pixel = |(x, y): Place| ((x / 2.0).round() as i32, (y / 2.0).round() as i32);
        let mut taken = BTreeSet::new();
        for place in inside.map(|point| axes.place(*point)).filter(|&at| taken.insert(pixel(at))) {
            self.dot(place, 2.2, "#999999");
        }
        for (k, side) in polygon.sides.iter().enumerate() {
            let colour = COLOURS[k % COLOURS.len()];
            let (mut from, to) = (axes.place(side.start), axes.place(side.end));
            if side.start.1.is_infinite() {
                from.0 = to.0;
            }
            self.line(from, to, colour, 2.5);
            if to.0 - from.0 >= 30.0 {
                let middle = ((from.0 + to.0) / 2.0 + 6.0, (from.1 + to.1) / 2.0 - 8.0);
                self.text(middle, &format!("fill=\"{colour}\""), &slope(side));
            }
            let below = y + TOP + HEIGHT + 44.0 + LINE * k as f64;
            if k + 1 < MOST_LINES || polygon.sides.len() == MOST_LINES {
                self.line((x + 4.0, below - 4.0), (x + 22.0, below - 4.0), colour, 2.5);
                self.text((x + 30.0, below), r#"fill="black""#, &legend(side));
            } else if k + 1 == MOST_LINES {
                let rest = format!("… and {} more sides", polygon.sides.len() - k);
                self.text((x + 30.0, below), r#"fill="black""#, &rest);
            }
        }
        vertices(polygon).for_each(|vertex| self.dot(axes.place(vertex), 3.2, "black"));
    }

    /// The two axes, labelled at those vertices that leave each other room.
    fn axes(&mut self, axes: &Axes, polygon: &NewtonPolygon) {
        let (left, bottom) = (axes.corner.0 - 8.0, axes.corner.1 + HEIGHT + 8.0);
        self.line((left, axes.corner.1 - 8.0), (left, bottom), "#555555", 1.0);
        self.line((left, bottom), (left + WIDTH + 20.0, bottom), "#555555", 1.0);
        self.text((left + WIDTH + 25.0, bottom + 4.0), r#"font-style="italic""#, "j");
        let (mut across, mut up) = (Vec::new(), Vec::new());
        let has_room = |used: &mut Vec<f64>, at: f64, gap: f64| {
            let free = used.iter().all(|other| (other - at).abs() >= gap);
            used.extend(free.then_some(at));
            free
        };
        let gap = 6.0 + 7.0 * axes.right.to_string().len() as f64;
        for vertex in vertices(polygon) {
            let (x, y) = axes.place(vertex);
            if has_room(&mut across, x, gap) {
                self.line((x, y), (x, bottom), "#e2e2e2", 1.0);
                self.text((x, bottom + 14.0), r#"text-anchor="middle""#, &vertex.0.to_string());
            }
            if has_room(&mut up, y, 13.0) {
                self.line((left, y), (x, y), "#e2e2e2", 1.0);
                self.text((left - 5.0, y + 4.0), r#"text-anchor="end""#, &signed(vertex.1));
            }
        }
    }
}

/// The ends of the sides that have a finite height.
fn vertices(polygon: &NewtonPolygon) -> impl Iterator<Item = (usize, Valuation)> {
    let first = polygon.sides.first().map(|side| side.start);
    let all = first.into_iter().chain(polygon.sides.iter().map(|side| side.end));
    all.filter(|(_, v)| !v.is_infinite())
}

/// The window onto a polygon: its sides, and some room above them.
struct Axes {
    corner: Place,
    right: usize,
    up: (f64, f64),
}

impl Axes {
    fn around(polygon: &NewtonPolygon, corner: Place) -> Self {
        let heights = || vertices(polygon).filter_map(|(_, v)| real(v));
        let low = heights().reduce(f64::min).unwrap_or(0.0);
        let high = heights().fold(low, f64::max);
        let top = if high > low { high + (high - low) / 4.0 } else { low + 4.0 };
        let right = polygon.sides.last().map_or(1, |side| side.end.0.max(1));
        Self { corner, right, up: (low, top) }
    }

    fn contains(&self, (j, v): (usize, Valuation)) -> bool {
        j <= self.right && real(v).is_some_and(|v| (self.up.0..=self.up.1).contains(&v))
    }

    /// An infinite height is at the top.
    fn place(&self, (j, v): (usize, Valuation)) -> Place {
        let down = real(v).map_or(0.0, |v| (self.up.1 - v) / (self.up.1 - self.up.0));
        (self.corner.0 + WIDTH * j as f64 / self.right as f64, self.corner.1 + HEIGHT * down)
    }
}
