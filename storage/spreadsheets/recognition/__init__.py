"""Tell what a sheet holds and what each column means, from the headings' words and from the cells."""
