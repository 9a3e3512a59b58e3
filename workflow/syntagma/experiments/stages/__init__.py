"""What each rule of the workflow does. Its script calls one function from here."""
