// This takes the place of the theme's script, 1.5 MB that redraw its icons as SVG. Its styles already
// draw them from a font.
