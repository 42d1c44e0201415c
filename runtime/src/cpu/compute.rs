//! Dispatches a compute shader.

use ferroshade_std::__private::neighbours::Space;

use super::grid::{Grid, Ids};
use super::memory::Memory;
use super::team::{Session, Team};
use super::variants::Walks;
use super::watch::Watch;
use super::{Options, panics};
use crate::{Error, Invocations};

/// A dispatch that is about to start.
pub struct Compute {
    grid: Grid,
    options: Options,
}

/// A running dispatch whose invocations can wait for each other.
pub struct Workgroups {
    grid: Grid,
    session: Session,
}

impl Compute {
    /// Plans `count` invocations, rounded up to workgroups of `size`.
    #[inline]
    pub fn new(count: impl Invocations, size: [u32; 3], options: Options) -> Result<Self, Error> {
        let options = options.validate()?;
        let grid = Grid::new(count.extent()?, size, options.subgroup_size)?;
        Ok(Self { grid, options })
    }

    /// Whether races are to be found.
    #[must_use]
    pub fn is_checked(&self) -> bool {
        self.options.checked
    }

    /// Calls `shader` for one invocation after another. It cannot wait for the others.
    ///
    /// `lengths` are those of its slices.
    #[inline]
    pub fn run_alone<const N: usize>(
        self,
        lengths: [usize; N],
        mut shader: impl FnMut(&Ids),
    ) -> Result<(), Error> {
        let _session = Session::alone();
        let grid = self.grid;
        let [width, height, depth] = grid.extent();
        let mut failed = 0;
        let result = panics::catch(|| {
            let mut progress = Progress {
                index: 0,
                report: &mut failed,
            };
            if [height, depth] == [1, 1] {
                // The first loop tests the index against every slice, so the optimiser drops the
                // shader's own tests, and can vectorise what is left.
                let width = width as usize;
                for index in 0..width {
                    if lengths.iter().any(|&len| index >= len) {
                        break;
                    }
                    progress.index = index;
                    shader(&grid.at([index as u32, 0, 0], index));
                }
                let inside = lengths.into_iter().fold(width, usize::min);
                for index in inside..width {
                    progress.index = index;
                    shader(&grid.at([index as u32, 0, 0], index));
                }
            } else {
                for z in 0..depth {
                    for y in 0..height {
                        for x in 0..width {
                            shader(&grid.at([x, y, z], progress.index));
                            progress.index += 1;
                        }
                    }
                }
            }
        });
        result.map_err(|panic| panic.by(grid.by_index(failed).invocation()).into())
    }

    /// Starts the dispatch with a fiber for each invocation.
    #[must_use]
    pub fn together(self) -> Workgroups {
        let watch = self.options.checked.then(|| Watch::new(true));
        Workgroups {
            grid: self.grid,
            session: Session::new(self.options, watch),
        }
    }
}

/// Tells how far a loop came only once it is left, so that the count can stay in a register.
struct Progress<'a> {
    index: usize,
    report: &'a mut usize,
}

impl Drop for Progress<'_> {
    #[inline]
    fn drop(&mut self) {
        *self.report = self.index;
    }
}

impl Workgroups {
    /// The index of each workgroup.
    #[must_use]
    pub fn indices(&self) -> std::ops::Range<u32> {
        0..self.grid.workgroup_count()
    }

    /// Where storage buffers are shared.
    #[must_use]
    pub fn storage<'a>(&self) -> Memory<'a> {
        Memory::new(Space::Storage)
    }

    /// Where one workgroup's memory is shared.
    #[must_use]
    pub fn workgroup<'a>(&self) -> Memory<'a> {
        Memory::new(Space::Workgroup)
    }

    /// Runs one workgroup.
    pub fn run(&self, index: u32, walks: Walks<'_>, shader: &dyn Fn(&Ids)) -> Result<(), Error> {
        let grid = &self.grid;
        let team = Team {
            index,
            len: grid.workgroup_len() as usize,
            subgroup_size: grid.subgroup_size as usize,
            is_helper: &|_| false,
            identify: &|workgroup, local| grid.member(workgroup, local).invocation(),
            body: &|local| shader(&grid.member(index, local as u32)),
            walks,
        };
        Ok(self.session.run(&team, &mut |_| ())?)
    }
}
