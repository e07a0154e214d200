//! Direct3D 9 and 8 for C and C++ programs, on [`fixfn`].
