//! The integration tests, one module a topic.

#[path = "../render/mod.rs"]
pub mod render;

mod add_ons;
mod artwork;
mod audit;
mod calibration;
mod causes;
mod cli;
mod compare;
mod composite;
mod damage;
mod data_matrix;
mod deviations;
mod false_passes;
mod frames;
mod grader;
mod hard_to_read;
mod hostile_pdf;
mod imports;
mod label;
mod lettering;
mod linear;
mod log;
mod lot;
mod manual;
mod mistakes;
mod multirow;
mod outlines;
mod patterns;
mod pictures;
mod program;
mod qr_code;
mod range;
mod released;
mod renderer;
mod repeatability;
mod reports;
mod rules_2d;
mod scenes;
mod sizes;
mod station;
mod structure;
mod text;
mod trend;
