//! Stands in for the loader and the grader until they exist.

use txlab_course::{Course, Edition, Files, Problem};
use txlab_grader::{
    exercise::{Answer, Task},
    verdict::Verdict,
};

pub fn built_in_files() -> Files {
    Files::new()
}
pub fn read_folder(_: &std::path::Path) -> Result<Files, Problem> {
    Ok(Files::new())
}
pub fn load(_: &Files) -> Result<Course, Vec<Problem>> {
    Ok(Course::default())
}
pub fn prove(_: &Course, _: Option<&str>) -> Vec<Problem> {
    Vec::new()
}
pub fn solution(edition: &Edition) -> Option<Answer> {
    edition.written_solution.clone()
}
pub fn grade(_: &Task, _: &Answer) -> Verdict {
    unimplemented!("the grader")
}
