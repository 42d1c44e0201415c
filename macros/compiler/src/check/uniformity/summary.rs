//! Reads a function's graph: what is wrong in it, and what its callers must know.

use naga::Span;

use super::function::Analysis;
use super::graph::{Node, Scope, Trail};
use crate::check::survey::Collective;

/// Something that a function gets from its caller.
#[derive(Clone, Copy)]
pub enum Input {
    Control,
    Argument(usize),
    /// What a pointer argument points to.
    Contents(usize),
}

/// A call of a built-in that wants something to be uniform.
#[derive(Clone, Copy)]
pub struct Demand {
    pub collective: Collective,
    pub span: Span,
    /// The argument that has to be uniform, or else it is the control flow.
    pub argument: Option<&'static str>,
}

impl Demand {
    fn scope(&self) -> Scope {
        match self.collective {
            Collective::Subgroup => Scope::Subgroup,
            _ => Scope::Group,
        }
    }
}

/// A node that has to be uniform.
pub struct Need {
    pub demand: Demand,
    pub node: Node,
    /// The call of a helper through which the demand came.
    pub call: Option<Span>,
}

pub struct Failure<'a> {
    pub demand: Demand,
    pub call: Option<Span>,
    pub trail: Trail<'a>,
}

/// What a function's result, or the memory behind a pointer parameter, depends on at its end.
#[derive(Default)]
pub struct Output<'a> {
    pub inputs: Vec<(Input, Trail<'a>)>,
    pub varies: Vec<(Scope, Trail<'a>)>,
}

#[derive(Default)]
pub struct Summary<'a> {
    pub needs: Vec<(Input, Demand, Trail<'a>)>,
    pub result: Output<'a>,
    /// By the position of the parameter.
    pub contents: Vec<(usize, Output<'a>)>,
}

pub fn summarise<'a>(analysis: &Analysis<'a, '_>, failures: &mut Vec<Failure<'a>>) -> Summary<'a> {
    let graph = &analysis.graph;
    let causes = Scope::BOTH.map(|scope| graph.causes(scope));

    let mut pending = [Vec::new(), Vec::new()];
    for (index, need) in analysis.needs.iter().enumerate() {
        let scope = need.demand.scope() as usize;
        match causes[scope][need.node.index()] {
            Some(trail) => failures.push(Failure {
                demand: need.demand,
                call: need.call,
                trail,
            }),
            None => pending[scope].push((index, need.node)),
        }
    }
    if analysis.survey.entry.is_some() {
        return Summary::default();
    }

    let inputs_of = |starts: &[(usize, Node)]| {
        let reached = graph.reach(starts);
        let inputs = analysis.inputs.iter();
        inputs.filter_map(move |&(input, node)| Some((input, reached[node.index()]?)))
    };
    let output = |node: Node| Output {
        inputs: inputs_of(&[(0, node)])
            .map(|(input, (_, trail))| (input, trail))
            .collect(),
        varies: Scope::BOTH
            .into_iter()
            .filter_map(|scope| Some((scope, causes[scope as usize][node.index()]?)))
            .collect(),
    };
    Summary {
        needs: pending
            .iter()
            .flat_map(|starts| inputs_of(starts))
            .map(|(input, (need, trail))| (input, analysis.needs[need].demand, trail))
            .collect(),
        result: output(analysis.result),
        contents: analysis
            .contents
            .iter()
            .map(|&(parameter, node)| (parameter, output(node)))
            .collect(),
    }
}
