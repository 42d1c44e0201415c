mod crc32;
mod mandelbrot;
mod morton_codes;
mod ray_spheres;
mod sdf_raymarch;
mod sort_and_search;
mod stack_vm;
mod value_noise_fbm;
