//! The depth-first search for relations that vanish at just enough points.

use super::atom::{Atom, Atoms, vanishing_on};
use super::over_extension;
use super::plan::Plan;
use super::run::{Found, Outcome, run_choice};
use crate::algebra::{Field, poly};
use crate::geometry::reduction::Reduction;
use crate::geometry::setback::Setback;
use crate::geometry::{Control, Error};
use fastrand::Rng;
use std::ops::Range;

/// Multiplications in the prime field that one search may spend: some seconds.
const BUDGET: usize = 2_000_000_000;

impl Plan {
    /// Runs the choices that are defined over fields of these degrees, and that linear algebra leaves open.
    pub fn search(
        &self,
        reduction: &Reduction,
        degrees: &[usize],
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Found, Setback> {
        let mut found = Found { choices: Vec::new(), surfaces: Vec::new(), is_complete: true };
        if let Some(needed) = self.needed {
            for degree in degrees {
                over_extension!(&reduction.analysis.field, *degree, field => self.search_over(field, reduction, needed, &mut found, rng, control))?;
            }
        }
        Ok(found)
    }

    fn search_over<F: Field>(
        &self,
        field: &F,
        reduction: &Reduction,
        needed: usize,
        found: &mut Found,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<(), Error> {
        let dimension = reduction.relations.dimension();
        let mut atoms = Atoms::new(field, &reduction.relations);
        let forced: Vec<_> = self.forced.iter().map(|piece| atoms.whole(piece)).collect();
        let forced: Vec<_> = forced.iter().collect();
        let mut free = Vec::new();
        for piece in &self.free {
            control.check()?;
            free.extend(
                poly::split_over(field, &piece.abscissas, rng)
                    .iter()
                    .map(|part| atoms.make(piece.kind, part)),
            );
        }
        let mut subsets = vec![Vec::new()];
        if needed > 0 {
            let mut search = Search::new(field, &free, needed, control);
            search.start(&vanishing_on(field, dimension, &forced))?;
            found.is_complete &= search.spent <= BUDGET;
            subsets = search.subsets;
        }

        let mut choices = Vec::new();
        for subset in subsets {
            let glued: Vec<_> =
                forced.iter().copied().chain(subset.iter().map(|index| &free[*index])).collect();
            // A choice over a subfield was met in the search over that field.
            let (degree, is_first) = conjugates(field, &vanishing_on(field, dimension, &glued));
            if degree == field.degree() {
                choices.push((glued, is_first));
            }
        }
        let work = choices.len().saturating_sub(1) * field.degree().pow(2) * 250_000;
        let outcomes = control
            .for_work(work)
            .map(choices.len(), |index| run_choice(field, reduction, &choices[index].0, control))?;
        for (Outcome { choice, surface }, (_, is_first)) in outcomes.into_iter().zip(choices) {
            found.choices.push(choice);
            found.surfaces.extend(surface.filter(|_| is_first));
        }
        Ok(())
    }
}

/// The number of conjugates of a relation that has a coordinate 1, and whether it is the least.
fn conjugates<F: Field>(field: &F, relations: &[Vec<F::Element>]) -> (usize, bool) {
    let [relation] = relations else { return (1, true) };
    let key = |vector: &[F::Element]| {
        vector.iter().flat_map(|c| field.coordinates(c)).copied().collect::<Vec<u32>>()
    };
    let (mut conjugate, mut is_first) = (relation.clone(), true);
    for count in 1..field.degree() {
        conjugate.iter_mut().for_each(|c| *c = field.frobenius(*c));
        if conjugate == *relation {
            return (count, is_first);
        }
        is_first &= key(relation) < key(&conjugate);
    }
    (field.degree(), is_first)
}

/// A subspace of `Λ`, given by the restrictions to it of all the atoms' forms.
struct Subspace<E> {
    dimension: usize,
    forms: Vec<E>,
}

struct Search<'a, F: Field> {
    field: &'a F,
    atoms: &'a [Atom<F::Element>],
    /// Which forms belong to each atom.
    ranges: Vec<Range<usize>>,
    needed: usize,
    /// The length that a choice leaves apart.
    room: usize,
    /// The atoms that this branch holds apart.
    apart: Vec<usize>,
    subsets: Vec<Vec<usize>>,
    spent: usize,
    control: &'a Control,
}

impl<'a, F: Field> Search<'a, F> {
    fn new(
        field: &'a F,
        atoms: &'a [Atom<F::Element>],
        needed: usize,
        control: &'a Control,
    ) -> Self {
        let mut end = 0;
        let range = |atom: &Atom<_>| {
            end += atom.forms.len();
            end - atom.forms.len()..end
        };
        let ranges = atoms.iter().map(range).collect();
        let room = atoms.iter().map(Atom::length).sum::<usize>() - needed;
        Self {
            field,
            atoms,
            ranges,
            needed,
            room,
            apart: Vec::new(),
            subsets: Vec::new(),
            spent: 0,
            control,
        }
    }

    fn start(&mut self, basis: &[Vec<F::Element>]) -> Result<(), Error> {
        let forms = self.atoms.iter().flat_map(|atom| &atom.forms);
        let forms = forms
            .flat_map(|form| basis.iter().map(|vector| self.field.dot(form, vector)))
            .collect();
        self.visit(&Subspace { dimension: basis.len(), forms }, 0, 0)
    }

    fn is_glued(&self, space: &Subspace<F::Element>, atom: usize) -> bool {
        let Range { start, end } = self.ranges[atom];
        space.forms[start * space.dimension..end * space.dimension]
            .iter()
            .all(|c| self.field.is_zero(*c))
    }

    /// Decides the atoms from `next` on, with a length of `held` already apart.
    fn visit(
        &mut self,
        space: &Subspace<F::Element>,
        next: usize,
        mut held: usize,
    ) -> Result<(), Error> {
        if self.apart.iter().any(|atom| self.is_glued(space, *atom)) {
            return Ok(());
        }
        let (glued, open): (Vec<usize>, Vec<usize>) =
            (0..self.atoms.len()).partition(|atom| self.is_glued(space, *atom));
        let length: usize = glued.iter().map(|atom| self.atoms[*atom].length()).sum();
        if length == self.needed {
            self.subsets.push(glued);
        }
        if length >= self.needed || space.dimension == 1 {
            return Ok(());
        }
        self.control.check()?;
        let before = self.apart.len();
        for atom in open.into_iter().filter(|atom| *atom >= next) {
            if held > self.room || self.spent > BUDGET {
                break;
            }
            if length + self.atoms[atom].length() <= self.needed
                && let Some(smaller) = self.glue(space, atom)
            {
                self.visit(&smaller, atom + 1, held)?;
            }
            held += self.atoms[atom].length();
            self.apart.push(atom);
        }
        self.apart.truncate(before);
        Ok(())
    }

    /// The part of `space` that vanishes on an open atom, unless that is zero.
    fn glue(&mut self, space: &Subspace<F::Element>, atom: usize) -> Option<Subspace<F::Element>> {
        let (field, mut smaller) = (self.field, None);
        for index in self.ranges[atom].clone() {
            let Subspace { dimension, forms } = smaller.as_ref().unwrap_or(space);
            let form = &forms[index * dimension..][..*dimension];
            let Some(column) = form.iter().position(|c| !field.is_zero(*c)) else { continue };
            if *dimension == 1 {
                return None;
            }
            self.spent += 2 * forms.len() * field.degree().pow(2);
            let mut cut = Vec::with_capacity(forms.len());
            for other in forms.chunks_exact(*dimension) {
                let entry = |k: usize| {
                    field.sub(field.mul(other[k], form[column]), field.mul(other[column], form[k]))
                };
                cut.extend((0..*dimension).filter(|k| *k != column).map(entry));
            }
            smaller = Some(Subspace { dimension: dimension - 1, forms: cut });
        }
        smaller
    }
}
