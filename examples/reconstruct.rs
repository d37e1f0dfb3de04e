//! Looks at a torus, and recovers it from its silhouette.

use chisini::{Control, Options, Silhouette, Surface, discriminant, reconstruct};

fn main() -> Result<(), chisini::Error> {
    let control = Control::new();
    let torus: Surface = include_str!("affine/torus.txt").parse()?;
    let view = discriminant(&torus, None, &control)?;
    println!("Seen from ({}): {}", view.center.join(":"), view.reason);

    let silhouette: Silhouette = view.discriminant.parse()?;
    for surface in reconstruct(&silhouette, &Options::default(), &control)?.surfaces {
        println!("{} = 0", surface.equation);
    }
    Ok(())
}
