mod copy_implies_clone;
mod dependent_discriminants;
mod operands_of_an_outer_macro;
