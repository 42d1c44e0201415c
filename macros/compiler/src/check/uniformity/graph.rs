//! The graph of one function, and the searches in it.

use std::collections::VecDeque;

use naga::{GlobalVariable, Handle, Span};

/// The invocations that have to agree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// A workgroup, or in a fragment shader the whole draw.
    Group,
    Subgroup,
}

impl Scope {
    pub const BOTH: [Self; 2] = [Self::Group, Self::Subgroup];
}

/// Why something may differ between invocations.
#[derive(Clone, Copy, PartialEq)]
pub enum Source<'a> {
    /// A parameter of the entry point.
    Input(Option<&'a str>),
    /// A read of memory that invocations can write.
    Memory(Option<Handle<GlobalVariable>>),
    /// The result of the built-in that is called here.
    Builtin(Span),
}

/// A place where a value decides something: worth showing in an error.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Condition(Span),
    /// The left side of `&&` or `||`, which matters only if no other step does.
    ShortCircuit(Span),
    /// `if flag { break; }`, which is how a jump leaves several loops. What set the flag says more.
    Flag(Span),
    Argument(Span),
}

/// What an error needs of a path through the graph. Its size is fixed, however long the path.
#[derive(Clone, Copy, Default)]
pub struct Trail<'a> {
    /// The step nearest to the built-in.
    pub first: Option<Step>,
    /// The condition nearest to the source.
    pub last: Option<Step>,
    pub source: Option<Source<'a>>,
}

impl<'a> Trail<'a> {
    pub fn step(step: Step) -> Self {
        Self {
            first: Some(step),
            last: matches!(step, Step::Condition(_)).then_some(step),
            source: None,
        }
    }

    pub fn source(source: Source<'a>) -> Self {
        Self {
            source: Some(source),
            ..Self::default()
        }
    }

    /// This path, continued by `rest`.
    pub fn then(self, rest: Self) -> Self {
        Self {
            first: match self.first {
                None | Some(Step::Flag(_)) => rest.first.or(self.first),
                first => first,
            },
            last: rest.last.or(self.last),
            source: self.source.or(rest.source),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Node(u32);

/// Depends on nothing. Most values are this, and cost no node of their own.
pub const UNIFORM: Node = Node(0);

impl Node {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Graph<'a> {
    /// Two edges to a node are enough, since joins can be chained.
    edges: Vec<[Node; 2]>,
    /// What passing through each node adds to a path.
    trails: Vec<Trail<'a>>,
    sources: Vec<(Node, Scope)>,
}

impl<'a> Graph<'a> {
    pub fn new() -> Self {
        Self {
            edges: vec![[UNIFORM; 2]],
            trails: vec![Trail::default()],
            sources: Vec::new(),
        }
    }

    /// A new node that depends on `first`, and on whatever [`Self::close`] adds later.
    pub fn open(&mut self, first: Node) -> Node {
        self.add([first, UNIFORM], Trail::default())
    }

    pub fn close(&mut self, node: Node, second: Node) {
        self.edges[node.index()][1] = second;
    }

    /// A node that depends on both.
    pub fn join(&mut self, a: Node, b: Node) -> Node {
        if a.0 == b.0 || b.0 == UNIFORM.0 {
            a
        } else if a.0 == UNIFORM.0 {
            b
        } else {
            self.add([a, b], Trail::default())
        }
    }

    /// A node that depends on `node` by way of `trail`.
    pub fn through(&mut self, trail: Trail<'a>, node: Node) -> Node {
        if node == UNIFORM {
            return UNIFORM;
        }
        self.add([node, UNIFORM], trail)
    }

    /// A node that may differ within each of `scopes`, for the reason that `trail` ends in.
    pub fn varying(&mut self, trail: Trail<'a>, scopes: &[Scope]) -> Node {
        let node = self.add([UNIFORM; 2], trail);
        self.sources.extend(scopes.iter().map(|&s| (node, s)));
        node
    }

    pub fn source(&mut self, source: Source<'a>, scopes: &[Scope]) -> Node {
        self.varying(Trail::source(source), scopes)
    }

    fn add(&mut self, edges: [Node; 2], trail: Trail<'a>) -> Node {
        self.edges.push(edges);
        self.trails.push(trail);
        Node(self.edges.len() as u32 - 1)
    }

    /// For each node that may differ within `scope`, a shortest path to the reason.
    pub fn causes(&self, scope: Scope) -> Vec<Option<Trail<'a>>> {
        // The edges into each node, as linked lists. Edge `2n + k` is edge `k` of node `n`; zero
        // can end a list because `UNIFORM` has no edges.
        let mut first = vec![0; self.edges.len()];
        let mut next = vec![0; self.edges.len() * 2];
        for (edge, target) in self.edges.as_flattened().iter().enumerate().skip(2) {
            next[edge] = std::mem::replace(&mut first[target.index()], edge);
        }

        let mut causes = vec![None; self.edges.len()];
        let mut queue = VecDeque::new();
        for &(node, _) in self.sources.iter().filter(|source| source.1 == scope) {
            causes[node.index()] = Some(self.trails[node.index()]);
            queue.push_back((node.index(), self.trails[node.index()]));
        }
        while let Some((node, rest)) = queue.pop_front() {
            let mut edge = first[node];
            while edge != 0 {
                let user = edge / 2;
                if causes[user].is_none() {
                    let trail = self.trails[user].then(rest);
                    causes[user] = Some(trail);
                    queue.push_back((user, trail));
                }
                edge = next[edge];
            }
        }
        causes
    }

    /// For each node that one of `starts` depends on: which start, and the path from it.
    pub fn reach(&self, starts: &[(usize, Node)]) -> Vec<Option<(usize, Trail<'a>)>> {
        let mut reached = vec![None; self.edges.len()];
        let mut queue: VecDeque<_> = starts
            .iter()
            .map(|&(start, node)| (start, node, Trail::default()))
            .collect();
        while let Some((start, node, before)) = queue.pop_front() {
            if node == UNIFORM || reached[node.index()].is_some() {
                continue;
            }
            let trail = before.then(self.trails[node.index()]);
            reached[node.index()] = Some((start, trail));
            let [a, b] = self.edges[node.index()];
            queue.push_back((start, a, trail));
            queue.push_back((start, b, trail));
        }
        reached
    }
}
