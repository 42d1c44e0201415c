mod copy_implies_clone;
mod dependent_discriminants;
