"""Gets from a path or a stream to plain bytes or text: archives, encodings and workbooks."""
