//! The real window, under Xvfb and with Vulkan's validation layers on. Each test has a screen of
//! its own, and waits on what the program says of its frames.

mod adapters;
mod demo;
mod desktop;
mod driver;
mod faults;
mod files;
mod harness;
mod inspector;
mod lesson_limits;
mod lesson_page;
mod lessons;
mod progress;
mod screen;
mod soak;
mod wayland;
mod widgets;
