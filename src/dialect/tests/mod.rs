//! What each dialect makes of its markup.
