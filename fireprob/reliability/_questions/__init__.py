"""What a user can ask, one public function or two to a file, and the searches that answer it."""
