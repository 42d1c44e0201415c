//! The code that each [`Edit`] stands for.
//!
//! All of it takes the span of the expression that it is about, so that a report or a panic names
//! the user's line. Each form keeps the expression's type, its order of evaluation and the life of
//! its temporaries, so what compiled before compiles after.

use ferroshade_syntax::ast;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;

use super::method_name;
use super::rewrite::Rewriter;
use super::tokens::split_attributes;
use crate::cpu::plan::{Edit, Form, Point, Unseen, Variable};

/// The variant of the runtime's enum that has the same name as `value`.
fn variant(value: impl std::fmt::Debug, span: Span) -> Ident {
    Ident::new(&format!("{value:?}"), span)
}

fn hold(unseen: Unseen, span: Span) -> TokenStream {
    let unseen = variant(unseen, span);
    quote_spanned!(span=> __cpu::hold(__cpu::Unseen::#unseen))
}

fn unwrapped(expr: &mut Expr) -> &mut Expr {
    match expr {
        Expr::Paren(inner) => unwrapped(&mut inner.expr),
        Expr::Group(inner) => unwrapped(&mut inner.expr),
        _ => expr,
    }
}

impl Rewriter<'_, '_> {
    /// Statements that make `variables` renewable, and announce `unseen`.
    pub(super) fn renewals(
        &mut self,
        variables: &[Variable],
        unseen: Unseen,
        span: Span,
    ) -> TokenStream {
        let mut statements = TokenStream::new();
        for variable in variables {
            let span = self.token(variable.span);
            let name = match variable.name {
                "self" => Ident::new("self", span),
                name => Ident::new_raw(name, span),
            };
            // Binding it again would leave its own `mut` unused.
            if !variable.is_mutable {
                statements.extend(quote_spanned!(span=> let mut #name = #name;));
            }
            statements.extend(quote_spanned!(span=> __cpu::renewable(&raw mut #name);));
            statements.extend(self.claimer.exact(variable.span, &name));
        }
        if unseen != Unseen::Nothing {
            let hold = hold(unseen, span);
            statements.extend(quote_spanned!(span=> __cpu::then(#hold, ());));
        }
        statements
    }

    /// Makes `edits` to `expr`. What was lifted out of it is in `self.lifted` from `first_lifted` on.
    pub(super) fn apply(
        &mut self,
        expr: &mut Expr,
        whole: ast::Span,
        edits: &[Edit],
        first_lifted: usize,
    ) {
        let (span, end) = (
            self.token(whole),
            self.token(ast::Span {
                first: whole.last,
                ..whole
            }),
        );
        let (attributes, mut it) = split_attributes(expr.to_token_stream());
        let stars = |count| std::iter::repeat_n(quote_spanned!(span=> *), count);
        // How many of the dereferences that Rust would add have been written out.
        let mut written = 0;
        for edit in edits {
            it = match edit {
                Edit::See {
                    derefs,
                    form,
                    access,
                } => {
                    let stars = stars(derefs.saturating_sub(std::mem::take(&mut written)));
                    let borrow = match form {
                        Form::Place(true) | Form::Reference(true) => quote_spanned!(span=> &mut),
                        Form::Place(false) | Form::Reference(false) => quote_spanned!(span=> &),
                        Form::Unchanged => TokenStream::new(),
                    };
                    let access = variant(access, span);
                    // With the extent of the original, an error about it is a repeat, which rustc drops.
                    let arguments =
                        quote_spanned!(span=> #borrow #(#stars)* (#it), __cpu::Access::#access);
                    let arguments = quote_spanned!(end=> (#arguments));
                    let seen = quote_spanned!(span=> __cpu::see #arguments);
                    match form {
                        Form::Place(_) => quote_spanned!(span=> (*#seen)),
                        _ => seen,
                    }
                }
                Edit::Hold { unseen, diverges } => {
                    let hold = hold(*unseen, span);
                    match diverges {
                        true => quote_spanned!(span=> ({ let __held = #hold; #it })),
                        false => quote_spanned!(span=> __cpu::then(#hold, #it)),
                    }
                }
                Edit::HoldPlace { derefs, mutable } => {
                    let (hold, stars) = (hold(Unseen::Nothing, span), stars(*derefs));
                    let mutable = mutable.then(|| quote_spanned!(span=> mut));
                    written = *derefs;
                    quote_spanned!(span=> (*__cpu::then(#hold, &#mutable #(#stars)* (#it))))
                }
                Edit::Made { extends: false } => quote_spanned!(span=> __cpu::made(#it)),
                // Unlike an argument, a branch keeps alive the temporaries that a literal borrows.
                Edit::Made { extends: true } => quote_spanned! {span=>
                    (if let ::core::option::Option::Some(__made) = __cpu::making() { __made } else { #it })
                },
                Edit::CallTwin(_) => {
                    let call = self.claimer.done(Point::Call(whole), &it).unwrap_or(it);
                    quote_spanned!(span=> __cpu::Deferred::run(#call))
                }
                Edit::UniformLoad => quote_spanned!(span=> __cpu::uniform_load().finish(#it)),
                Edit::Iterate => quote_spanned!(span=> __cpu::iterate(#it)),
                Edit::Lift => {
                    let name = Ident::new(&format!("__value{}", self.lifted.len()), span);
                    self.lifted.push((name.clone(), it));
                    name.into_token_stream()
                }
                Edit::Hoist => {
                    let (names, values): (Vec<_>, Vec<_>) =
                        self.lifted.drain(first_lifted..).unzip();
                    quote_spanned!(span=> (match (#(#values,)*) { (#(#names,)*) => #it }))
                }
                Edit::Enter(variables, unseen) => {
                    let renewals = self.renewals(variables, *unseen, span);
                    quote_spanned!(span=> { #renewals #it })
                }
                Edit::Swap | Edit::Declare(..) => it,
            };
        }
        *expr = Expr::Verbatim(quote!(#attributes #it));
    }
}

/// Changes the function that `call` calls, if `edit` asks for that. False if a macro hides it.
pub(super) fn redirect(call: &mut Expr, edit: &Edit, span: Span) -> bool {
    let id = match edit {
        Edit::CallTwin(id) => id.map(Literal::u64_unsuffixed),
        Edit::Swap => None,
        _ => return true,
    };
    let function = match unwrapped(call) {
        Expr::MethodCall(call) => {
            call.method = method_name(&call.method);
            return true;
        }
        Expr::Call(call) => unwrapped(&mut call.func),
        _ => return false,
    };
    let Expr::Path(syn::ExprPath { path, .. }) = function else {
        return false;
    };
    let Some(last) = path.segments.last_mut() else {
        return false;
    };
    match id {
        None => last.ident = method_name(&last.ident),
        Some(id) => {
            let generics = &last.arguments;
            *function =
                Expr::Verbatim(quote_spanned!(span=> __cpu::twin::<#id, _>().__call #generics));
        }
    }
    true
}
