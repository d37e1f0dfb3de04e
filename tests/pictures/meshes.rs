//! Meshes: closed, oriented, of the right genus, and on their surface.

use crate::common::{Server, run};
use crate::round_trip::{TORUS, solved, source_index};
use serde_json::{Value, json};
use std::collections::HashSet;

struct Obj {
    points: Vec<[f64; 3]>,
    faces: Vec<[usize; 3]>,
}

impl Obj {
    fn read(text: &str) -> Self {
        let rows = |tag: &'static str| {
            let lines = text.lines().filter_map(move |line| line.strip_prefix(tag));
            lines.map(|line| <[&str; 3]>::try_from(line.split(' ').collect::<Vec<_>>()).unwrap())
        };
        let vertex = |word: &str| word.split('/').next().unwrap().parse::<usize>().unwrap() - 1;
        Self {
            points: rows("v ").map(|row| row.map(|word| word.parse().unwrap())).collect(),
            faces: rows("f ").map(|row| row.map(vertex)).collect(),
        }
    }

    /// The Euler characteristic, and the edges with one face. No two faces run the same way along one.
    fn topology(&self) -> (isize, usize) {
        let sides = self.faces.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
        let sides: HashSet<_> = sides.collect();
        assert_eq!(sides.len(), 3 * self.faces.len());
        let open = sides.iter().filter(|&&(a, b)| !sides.contains(&(b, a))).count();
        ((self.points.len() + self.faces.len()) as isize - (sides.len() + open) as isize / 2, open)
    }

    /// Positive if the faces look outwards.
    fn volume(&self) -> f64 {
        let cone = |face: &[usize; 3]| {
            let [a, b, c] = face.map(|vertex| self.points[vertex]);
            let minor = |i: usize, j: usize| b[i % 3] * c[j % 3] - b[j % 3] * c[i % 3];
            (0..3).map(|k| a[k] * minor(k + 1, k + 2)).sum::<f64>() / 6.0
        };
        self.faces.iter().map(cone).sum()
    }
}

#[test]
fn the_mesh_of_a_typed_torus_lies_on_it_and_has_one_hole_in_every_format() {
    let server = Server::start(&[]);
    let (path, result) = solved(&server, &json!({ "surface": TORUS }));
    let mesh =
        |file: &str| server.get(&format!("{path}/surfaces/{}/{file}", source_index(&result)));
    let obj = Obj::read(&mesh("mesh.obj").expect(200).text());
    assert_eq!(obj.topology(), (0, 0));
    assert!(obj.points.iter().all(|[x, y, z]| ((x.hypot(*y) - 5.0).hypot(*z) - 2.0).abs() < 1e-6));
    assert!((obj.volume() / (40.0 * std::f64::consts::PI.powi(2)) - 1.0).abs() < 0.01);

    let stl = stl_io::read_stl(&mut std::io::Cursor::new(mesh("mesh.stl").expect(200).body));
    assert_eq!(stl.unwrap().faces.len(), obj.faces.len());

    let glb = mesh("mesh.glb").expect(200).body;
    let word = |at: usize| u32::from_le_bytes(glb[at..at + 4].try_into().unwrap()) as usize;
    assert_eq!((&glb[..4], word(8)), (&b"glTF"[..], glb.len()));
    let (json, data) = (&glb[20..20 + word(12)], 28 + word(12));
    let json: Value = serde_json::from_slice(json).unwrap();
    assert_eq!(json["buffers"][0]["byteLength"], glb.len() - data);
    assert_eq!(json["accessors"][0]["count"], obj.points.len());
    let indices = data + json["bufferViews"][2]["byteOffset"].as_u64().unwrap() as usize;
    assert!((indices..glb.len()).step_by(4).map(word).eq(obj.faces.concat()));

    mesh("mesh.obj?resolution=257").problem(400, "bad_request");
    mesh("mesh.obj?azimuth=3").problem(400, "bad_request");
    mesh("mesh.obj?radius=0.1").problem(422, "invalid_argument");
}

#[test]
fn the_command_meshes_closed_surfaces_with_their_genus_and_cuts_open_ones() {
    for (surface, characteristic, is_closed) in [
        ("1 - x^2 - y^2 - z^2", 2, true),
        ("x^4 + y^4 + z^4 - 5*(x^2 + y^2 + z^2) + 11.8", -8, true),
        ("((x - 5)^2 + y^2 + z^2 - 1)*((x + 9)^2 + (y - 4)^2 + z^2 - 4)", 4, true),
        ("x^2 + y^2 - z^2 - 1", 0, false),
        ("z - x*y", 1, false),
    ] {
        let obj = Obj::read(&run(&["mesh", surface, "--resolution", "48"], "").stdout);
        let (found, open) = obj.topology();
        assert_eq!((found, open == 0), (characteristic, is_closed), "{surface}");
        assert!(!is_closed || obj.volume() > 0.0, "{surface}");
    }
}

#[test]
fn a_file_is_never_written_under_the_name_of_another_format() {
    let folder = tempfile::tempdir().unwrap();
    for (command, name) in [
        (&["picture", "view"][..], "t.svg"),
        (&["picture", "silhouette"], "s.PNG"),
        (&["mesh"], "m.ply"),
        (&["mesh", "--format", "stl"], "m.obj"),
    ] {
        let path = folder.path().join(name);
        let ended = run(&[command, &["x*y - z^2", "-o", path.to_str().unwrap()]].concat(), "");
        assert!(ended.code == 2 && !path.exists(), "{ended:?}");
    }
}
