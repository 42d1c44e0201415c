//! One pass over the module that finds what the checks care about, so that each need not walk it.

use naga::{
    EntryPoint, Expression, Function, GatherMode, GlobalVariable, Handle, MathFunction, Module,
    SampleLevel, Span, Statement,
};

use super::RustNames;
use super::ir::{self, Expr};

/// A parsed module, with the findings for each of its functions.
pub struct Program<'a> {
    pub wgsl: &'a str,
    pub module: &'a Module,
    /// In the order of naga's handles, which puts callees first, and then the entry points.
    pub functions: Vec<Survey<'a>>,
    names: &'a dyn RustNames,
}

pub struct Survey<'a> {
    pub function: &'a Function,
    pub entry: Option<&'a EntryPoint>,
    pub span: Span,
    pub calls: Vec<Call<'a>>,
    pub collectives: Vec<(Collective, Span)>,
    pub discards: Vec<Span>,
    pub globals: Vec<(Handle<GlobalVariable>, Span)>,
    /// Expressions that have rules about constant arguments.
    pub ranged: Vec<Expr>,
    /// Subgroup calls that name another invocation.
    pub gathers: Vec<(GatherMode, Span)>,
    pub has_loop: bool,
}

pub struct Call<'a> {
    /// An index into [`Program::functions`].
    pub callee: usize,
    pub arguments: &'a [Expr],
    pub span: Span,
}

/// A kind of built-in that several invocations have to execute together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Collective {
    /// A barrier or `workgroupUniformLoad`.
    Barrier,
    Derivative,
    /// Sampling that takes its mip level from derivatives.
    Sample,
    /// A subgroup or quad operation.
    Subgroup,
}

impl Collective {
    pub fn of_statement(statement: &Statement) -> Option<Self> {
        match statement {
            Statement::ControlBarrier(_) | Statement::WorkGroupUniformLoad { .. } => {
                Some(Self::Barrier)
            }
            Statement::SubgroupBallot { .. }
            | Statement::SubgroupGather { .. }
            | Statement::SubgroupCollectiveOperation { .. } => Some(Self::Subgroup),
            _ => None,
        }
    }

    pub fn of_expression(expression: &Expression) -> Option<Self> {
        match expression {
            Expression::Derivative { .. } => Some(Self::Derivative),
            Expression::ImageSample {
                level: SampleLevel::Auto | SampleLevel::Bias(_),
                ..
            } => Some(Self::Sample),
            _ => None,
        }
    }
}

impl<'a> Program<'a> {
    pub fn new(wgsl: &'a str, module: &'a Module, names: &'a dyn RustNames) -> Self {
        let helpers = module.functions.iter().map(|(handle, function)| {
            Survey::new(function, None, module.functions.get_span(handle))
        });
        let entries = module
            .entry_points
            .iter()
            .map(|entry| Survey::new(&entry.function, Some(entry), Span::UNDEFINED));
        Self {
            wgsl,
            module,
            functions: helpers.chain(entries).collect(),
            names,
        }
    }

    /// The user's name for a resource or an entry point's parameter.
    pub fn name(&self, wgsl_name: Option<&str>) -> String {
        let name = wgsl_name.unwrap_or("_");
        self.names.variable(name).unwrap_or(name).to_owned()
    }

    pub fn global_name(&self, global: Handle<GlobalVariable>) -> String {
        self.name(self.module.global_variables[global].name.as_deref())
    }

    /// The prelude's name for the built-in that is called at `call`.
    pub fn builtin(&self, call: Span) -> String {
        let written = call.to_range().and_then(|call| self.names.function(call));
        written.map_or_else(|| ir::builtin_name(self.wgsl, call), str::to_owned)
    }
}

impl<'a> Survey<'a> {
    fn new(function: &'a Function, entry: Option<&'a EntryPoint>, span: Span) -> Self {
        let mut survey = Self {
            function,
            entry,
            span,
            calls: Vec::new(),
            collectives: Vec::new(),
            discards: Vec::new(),
            globals: Vec::new(),
            ranged: Vec::new(),
            gathers: Vec::new(),
            has_loop: false,
        };
        ir::each_statement(&function.body, &mut |statement, span| {
            survey.statement(statement, span);
        });
        for (handle, expression) in function.expressions.iter() {
            survey.expression(handle, expression);
        }
        survey
    }

    fn statement(&mut self, statement: &'a Statement, span: Span) {
        match statement {
            Statement::Call {
                function,
                arguments,
                ..
            } => self.calls.push(Call {
                callee: function.index(),
                arguments,
                span,
            }),
            Statement::Kill => self.discards.push(span),
            Statement::Loop { .. } => self.has_loop = true,
            Statement::SubgroupGather { mode, .. } => self.gathers.push((*mode, span)),
            _ => {}
        }
        if let Some(collective) = Collective::of_statement(statement) {
            self.collectives.push((collective, span));
        }
    }

    fn expression(&mut self, handle: Expr, expression: &Expression) {
        use MathFunction as M;
        let expressions = &self.function.expressions;
        match *expression {
            Expression::GlobalVariable(global) => {
                self.globals.push((global, expressions.get_span(handle)));
            }
            Expression::ImageSample {
                offset: Some(_), ..
            }
            | Expression::Bitcast { .. }
            | Expression::Math {
                fun:
                    M::Clamp
                    | M::SmoothStep
                    | M::Ldexp
                    | M::QuantizeToF16
                    | M::Pack2x16float
                    | M::Unpack2x16float,
                ..
            } => self.ranged.push(handle),
            _ => {}
        }
        if let Some(collective) = Collective::of_expression(expression) {
            self.collectives
                .push((collective, expressions.get_span(handle)));
        }
    }
}
