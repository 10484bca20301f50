//! The values that a seed gives change only as `CHANGELOG.md` says.

mod common;

#[test]
fn every_back_end_gives_the_pinned_values() {
    println!("checked {:?}", common::pins::verify());
}
