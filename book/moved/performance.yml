the-runs-that-fill-the-chapters: building-and-rerunning
