fn main() {
    // The embedding macro notices an edited file, but not a new one.
    println!("cargo::rerun-if-changed=../../lessons");
}
