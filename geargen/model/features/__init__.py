"""The typed features that parts are made of. Each type has one builder, one gauge and one callout."""
