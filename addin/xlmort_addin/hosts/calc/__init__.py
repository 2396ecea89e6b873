"""LibreOffice Calc: an extension whose proxy, in the office's own Python, talks over pipes to a worker in ours."""
