"""Turkish court compensation, by the rules of published decisions. No lawyer has reviewed them."""
