"""Take over the models of other Python libraries, none of which is imported until its model is given."""
