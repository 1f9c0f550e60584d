pub mod picture_panel;
