//! Reads pictures back into the coordinates of their chart.

use crate::common::run;

pub type Point = [f64; 2];

pub fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

pub fn nearest(point: Point, others: impl IntoIterator<Item = Point>) -> f64 {
    others.into_iter().map(|other| distance(point, other)).fold(f64::INFINITY, f64::min)
}

pub struct Svg(pub String);

impl Svg {
    /// Runs `chisini picture KIND - FLAGS` on a discriminant.
    #[track_caller]
    pub fn drawn(kind: &str, discriminant: &str, flags: &[&str]) -> Self {
        let ended = run(&[&["picture", kind, "-"], flags].concat(), discriminant);
        assert_eq!(ended.code, 0, "{}", ended.stderr);
        Self(ended.stdout)
    }

    pub fn attribute(&self, name: &str) -> &str {
        attribute(&self.0, name)
    }

    /// The text from the element of this class on.
    fn element(&self, class: &str) -> Option<&str> {
        Some(&self.0[self.0.find(&format!("class=\"{class}\""))?..])
    }

    fn place(&self, pair: &str) -> Point {
        let window: Vec<f64> = self.attribute("data-window").split(',').map(number).collect();
        let [width, height] = ["width", "height"]
            .map(|name| number(attribute(self.element("window").unwrap(), name)));
        let (x, y) = pair.split_once(' ').unwrap();
        [
            window[0] + (window[1] - window[0]) * number(x) / width,
            window[3] + (window[2] - window[3]) * number(y) / height,
        ]
    }

    pub fn lines(&self, class: &str) -> Vec<Vec<Point>> {
        let data = self.element(class).map_or("", |element| attribute(element, "d"));
        data.split('M')
            .skip(1)
            .map(|line| line.split('L').map(|pair| self.place(pair)).collect())
            .collect()
    }

    pub fn marks(&self, class: &str) -> Vec<Point> {
        let group = self.element(class).map_or("", |group| group.split("</g>").next().unwrap());
        group
            .split("translate(")
            .skip(1)
            .map(|rest| self.place(rest.split(')').next().unwrap()))
            .collect()
    }

    pub fn dashes(&self, class: &str) -> Option<&str> {
        let element = self.element(class).unwrap().lines().next().unwrap();
        element.contains("stroke-dasharray").then(|| attribute(element, "stroke-dasharray"))
    }
}

fn attribute<'a>(text: &'a str, name: &str) -> &'a str {
    text.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

pub fn number(text: &str) -> f64 {
    text.parse().unwrap()
}

/// The distance from a point to the nearest of some polylines.
pub fn distance_to_lines(point: Point, lines: &[Vec<Point>]) -> f64 {
    let feet = lines.iter().flat_map(|line| line.windows(2)).map(|ends| {
        let along = [0, 1].map(|k| ends[1][k] - ends[0][k]);
        let reach = (point[0] - ends[0][0]) * along[0] + (point[1] - ends[0][1]) * along[1];
        let share = (reach / distance(ends[0], ends[1]).powi(2).max(1e-300)).clamp(0.0, 1.0);
        [0, 1].map(|k| ends[0][k] + share * along[k])
    });
    nearest(point, feet)
}

pub struct Png {
    pub width: usize,
    pub pixels: Vec<[u8; 3]>,
}

impl Png {
    pub fn decode(file: &[u8]) -> Self {
        let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let width = reader.next_frame(&mut bytes).unwrap().width as usize;
        Self { width, pixels: bytes.as_chunks().0.to_vec() }
    }

    pub fn at(&self, x: usize, y: usize) -> [u8; 3] {
        self.pixels[y * self.width + x]
    }

    /// The share of the picture that is not background.
    pub fn coverage(&self) -> f64 {
        self.pixels.iter().filter(|pixel| **pixel != [255; 3]).count() as f64
            / self.pixels.len() as f64
    }
}

/// The value of an expanded polynomial in `x`, `y` and `z`.
pub fn value_at(polynomial: &str, point: [f64; 3]) -> f64 {
    let factor = |factor: &str| match "xyz".find(&factor[..1]) {
        Some(k) => point[k].powi(factor[1..].trim_start_matches('^').parse().unwrap_or(1)),
        None => number(factor),
    };
    let text = polynomial.replace(' ', "").replace('-', "+-1*");
    let terms = text.split('+').filter(|term| !term.is_empty());
    terms.map(|term| term.split('*').map(factor).product::<f64>()).sum()
}
