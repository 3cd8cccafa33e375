//! Streaming batteries that judge a generator.
