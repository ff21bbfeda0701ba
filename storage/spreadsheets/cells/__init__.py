"""From files to grids of cells, whatever they mean."""
