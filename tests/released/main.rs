//! Programs and files of the first release, which must keep working unchanged.

mod embed;
mod port;
