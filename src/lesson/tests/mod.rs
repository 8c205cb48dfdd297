mod course;
mod format;
