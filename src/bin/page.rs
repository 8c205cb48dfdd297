fn main() {
    #[cfg(target_arch = "wasm32")]
    galerkin_lab::start_page();
}
